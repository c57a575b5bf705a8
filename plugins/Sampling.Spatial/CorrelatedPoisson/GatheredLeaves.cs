using System.Numerics;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>
/// The keys and upper bounds of every slot in the leaves around one unit, laid out for passes by vector.
/// </summary>
internal sealed class GatheredLeaves(TreeCursor cursor, AlignedDoubles probabilities)
{
    private const int Stride = 2 * BoxTree.LeafSize;
    private int[] _leaves = new int[64];
    private AlignedDoubles _values = new(64 * Stride);
    private int[] _reached = new int[64 + 4];
    private int _count;
    private int _reachedCount;

    public ReadOnlySpan<int> Leaves => _leaves.AsSpan(0, _count);

    /// <summary>The indexes of the leaves that had an undecided unit up to the last upper limit.</summary>
    public ReadOnlySpan<int> Reached => _reached.AsSpan(0, _reachedCount);

    /// <summary>The coming searches, whose leaves are loaded during the passes over these.</summary>
    public SearchQueue? Queue { get; set; }

    public ref double Keys(int index) => ref _values[index * Stride];

    public ref double Bounds(int index) => ref _values[(index * Stride) + BoxTree.LeafSize];

    /// <summary>Starts loading leaves that the queue did not foresee.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ReadOnlySpan<int> leaves)
    {
        foreach (var leaf in Queue is null ? [] : leaves)
        {
            cursor.PrefetchPoints(leaf);
            probabilities.PrefetchSixteen(leaf << 4);
        }
    }

    public void Clear() => _count = 0;

    /// <summary>Appends leaves, and gives the sum of their bounds up to a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(ReadOnlySpan<int> leaves, WeightBounds bounds, double limit)
    {
        if (_count + leaves.Length > _leaves.Length)
        {
            Array.Resize(ref _leaves, 2 * (_count + leaves.Length));
            _reached = new int[_leaves.Length + 4];
            var wider = new AlignedDoubles(_leaves.Length * Stride);
            _values.AsSpan(0, _count * Stride).CopyTo(wider.AsSpan(0, wider.Length));
            _values = wider;
        }

        Vector256<double> sum = default,
            most = Vector256.Create(limit);
        foreach (var leaf in leaves)
        {
            Queue?.LoadOne();
            var keys = cursor.SquaredDistances(leaf);
            ref double from = ref probabilities[leaf << 4],
                to = ref Keys(_count);
            _leaves[_count++] = leaf;
            sum +=
                Store(keys.A, ref from, ref to, 0, bounds, most)
                + Store(keys.B, ref from, ref to, 4, bounds, most)
                + (
                    Store(keys.C, ref from, ref to, 8, bounds, most) + Store(keys.D, ref from, ref to, 12, bounds, most)
                );
        }

        return Lanes.Sum(sum);
    }

    /// <summary>The sum of the bounds up to a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumUpTo(double limit)
    {
        Vector256<double> sum = default,
            most = Vector256.Create(limit);
        for (var i = 0; i < _count; i++)
        {
            ref var values = ref Keys(i);
            sum +=
                Within(ref values, 0, most)
                + Within(ref values, 4, most)
                + (Within(ref values, 8, most) + Within(ref values, 12, most));
        }

        return Lanes.Sum(sum);
    }

    /// <summary>Copies out the undecided units with keys above one limit and up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyBetween(double low, double high, Bracket bracket)
    {
        bracket.Start(_count * BoxTree.LeafSize);
        _reachedCount = 0;
        for (var i = 0; i < _count; i += 4)
        {
            // Four leaves to a word, since most leaves have no such unit and a loop for each would be mispredicted.
            var (within, inside) = (0UL, 0UL);
            for (var j = Math.Min(i + 4, _count) - 1; j >= i; j--)
            {
                var keys = LeafValues.From(in Keys(j));
                within = (within << 16) | (keys.AtMost(high) & cursor.Present(_leaves[j]));
                inside = (inside << 16) | keys.AtMost(low);
            }

            NoteReached(i, within);
            for (var between = within & ~inside; between != 0; between &= between - 1)
            {
                var bit = BitOperations.TrailingZeroCount(between);
                var at = ((i + (bit >> 4)) * Stride) + (bit & 15);
                bracket.Add(_values[at], _values[at + BoxTree.LeafSize]);
            }
        }
    }

    /// <summary>Counts every leaf as reached, for weights that have no limit.</summary>
    public void ReachAll()
    {
        for (_reachedCount = 0; _reachedCount < _count; _reachedCount++)
        {
            _reached[_reachedCount] = _reachedCount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteReached(int first, ulong slots)
    {
        var (reached, count) = (_reached, _reachedCount);
        reached[count] = first;
        reached[count += (ushort)slots != 0 ? 1 : 0] = first + 1;
        reached[count += (ushort)(slots >> 16) != 0 ? 1 : 0] = first + 2;
        reached[count += (ushort)(slots >> 32) != 0 ? 1 : 0] = first + 3;
        _reachedCount = count + (slots >> 48 != 0 ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Store(
        Vector256<double> keys,
        ref double from,
        ref double to,
        nuint at,
        WeightBounds bounds,
        Vector256<double> most
    )
    {
        var upper = bounds.Upper(Vector256.LoadUnsafe(ref from, at));
        keys.StoreUnsafe(ref to, at);
        upper.StoreUnsafe(ref to, at + BoxTree.LeafSize);
        return Vector256.LessThanOrEqual(keys, most) & upper;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Within(ref double values, nuint at, Vector256<double> most) =>
        Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref values, at), most)
        & Vector256.LoadUnsafe(ref values, at + BoxTree.LeafSize);
}
