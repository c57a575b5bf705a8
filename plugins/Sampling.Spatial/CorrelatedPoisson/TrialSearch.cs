namespace Sampling.Spatial;

/// <summary>Tries a coming search on the probabilities as they are now, to guess its radius better.</summary>
/// <remarks>
/// It runs on a second thread while the draw changes those probabilities. They shape only the guess: the leaves that it
/// gives hold every undecided unit within the radius that it gives, whatever it has read.
/// </remarks>
internal sealed class TrialSearch
{
    // The sums of bounds to aim for, and to settle for. The excess over 1 allows for the steps in between.
    private const double Aim = 1.06;
    private const double Enough = 1.025;
    private const double AimWhenShort = 1.25;

    private readonly TreeCursor _draw;
    private readonly TreeCursor _cursor;
    private readonly AlignedDoubles _probabilities;
    private readonly GatheredLeaves _gathered;
    private readonly int[] _occupied = new int[SearchBlock.MostLeaves];

    /// <param name="draw">The draw's cursor, of which it reads only which points are present.</param>
    /// <param name="probabilities">The draw's probabilities.</param>
    public TrialSearch(TreeCursor draw, AlignedDoubles probabilities)
    {
        (_draw, _cursor, _probabilities) = (draw, new(draw.Tree), probabilities);
        _gathered = new(_cursor, probabilities);
    }

    /// <summary>The leaves within a better radius, which are valid until the next trial.</summary>
    /// <param name="slot">Where the search starts.</param>
    /// <param name="radius">The guess, which it improves.</param>
    /// <param name="leaves">The leaves within the guess.</param>
    /// <param name="coming">Those of a later search, which are loaded meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Improve(int slot, ref double radius, ReadOnlySpan<int> leaves, ReadOnlySpan<int> coming)
    {
        var probability = _probabilities[slot];
        if (leaves.IsEmpty || probability is not (> 0 and < 1))
        {
            return [];
        }

        var bounds = new WeightBounds(probability);
        var own = bounds.Upper(probability);
        _cursor.MoveTo(slot);
        _gathered.Clear();
        var sum = _gathered.Add(leaves, bounds, radius, coming) - own;
        if (sum < Enough)
        {
            var wider = ReachSearch.Widened(radius, sum, AimWhenShort, _cursor.Tree.Dimensions);
            if (wider < double.MaxValue && _cursor.TryLeavesWithin(wider, SearchBlock.MostLeaves, out leaves))
            {
                _gathered.Clear();
                (radius, sum) = (wider, _gathered.Add(leaves, bounds, wider, []) - own);
            }
        }

        radius = sum > Aim ? Narrowed(radius, sum, own) : radius;
        return Occupied(radius);
    }

    // By interpolation, as if the sum grew in proportion to the key.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Narrowed(double radius, double sum, double own)
    {
        var narrower = radius * Aim / sum;
        var less = _gathered.SumUpTo(narrower) - own;
        return less >= Enough
            ? narrower
            : double.MinNative(radius, narrower + ((radius - narrower) * (Aim - less) / (sum - less)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Occupied(double radius)
    {
        var leaves = _gathered.Leaves;
        var values = _gathered.Values;
        var count = 0;
        for (var i = 0; i < leaves.Length; i++)
        {
            var within =
                LeafValues.From(in values[i * GatheredLeaves.Stride]).AtMost(radius) & _draw.Present(leaves[i]);
            _occupied[count] = leaves[i];
            count += within != 0 ? 1 : 0;
        }

        return _occupied.AsSpan(0, count);
    }
}
