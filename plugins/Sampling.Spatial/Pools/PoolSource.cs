using System.Runtime.InteropServices;

namespace Sampling.Spatial;

/// <summary>Holds what the draws from one layout share, and opens the fastest pool for each. Thread-safe.</summary>
internal sealed class PoolSource
{
    /// <summary>
    /// Where more open units than this share one spot, they are taken to be nearest to those beside them in the list.
    /// </summary>
    private const int MostOnOneSpot = 256;
    private const int MostUnindexed = 20_000;
    private const int ScansBeforeRings = 8,
        TreesBeforeRings = 100,
        LeastIndexedPart = 32;

    // Too small to change any other distance, and its square is still a normal number.
    private const double TieBreakingSpacing =
        1.0 / (1L << 60) / (1L << 60) / (1L << 60) / (1L << 60) / (1L << 60) / (1L << 60);

    private readonly EuclideanSpace? _points;
    private readonly Lazy<TreeIndex>? _index;
    private int _drawsBeforeIndexIsKept;
    private readonly Lazy<RingTable> _rings;
    private int _draws;
    private bool _hasDrawn;

    /// <param name="layout">The units.</param>
    /// <param name="context">What the design is prepared for.</param>
    /// <param name="inFrameOrder">Whether a unit is only ever searched from when all before it are decided.</param>
    public PoolSource(Layout layout, DesignContext context, bool inFrameOrder = false)
    {
        (Space, Prescription, Threads, _points) = (
            layout.Space,
            layout.Prescription,
            context.Threads,
            layout.Space as EuclideanSpace
        );
        _rings = new(() => new(this, inFrameOrder));
        if (_points is null && Prescription.Open.Length > MostUnindexed)
        {
            throw new NotApplicableException(
                "this distance has no coordinates to index, which limits the "
                    + FormattableString.Invariant($"frame to {MostUnindexed:N0} units, and it has ")
                    + FormattableString.Invariant($"{Prescription.Open.Length:N0}. Use the `euclidean` or ")
                    + "`great-circle` distance, or stratify the frame."
            );
        }

        // One small frame is scanned sooner than the tree's code is compiled. Strata and clusters can come in
        // thousands.
        if (_points is not null && Space.Count > (context.Frame.IsSubset ? LeastIndexedPart : RingTable.MostUnits))
        {
            _index = new(BuildIndex);
            // The strata of one sample are drawn in turn, and need not all hold their indexes at once.
            _drawsBeforeIndexIsKept = context.Frame.IsSubset ? 1 : 0;
        }
    }

    public Space Space { get; }

    public Prescription Prescription { get; }

    public int Threads { get; }

    /// <summary>Whether keys are squared straight-line distances.</summary>
    public bool IsEuclidean => _points is not null;

    /// <summary>The table of neighbours, for a frame of at most <see cref="RingTable.MostUnits"/>.</summary>
    public RingTable Rings => _rings.Value;

    /// <summary>Starts a draw. A small frame earns its table of neighbours by being drawn from repeatedly.</summary>
    /// <param name="size">The size of the sample, if the design fixes it.</param>
    /// <param name="rankedNeighbours">
    /// How many nearest neighbours the draw's searches ask for, if it needs only their order and not their keys; else 0.
    /// </param>
    public NearPool Open(int? size, int rankedNeighbours = 0)
    {
        if (Space.Count <= RingTable.MostUnits && RingsPayOff())
        {
            return new RingPool(this, size, _rings.Value);
        }

        if (_index is null)
        {
            return new(this, size);
        }

        var isKept = _index.IsValueCreated || Interlocked.Decrement(ref _drawsBeforeIndexIsKept) < 0;
        var (tree, slots) = isKept ? _index.Value : BuildIndex();

        // Where there are many draws they run side by side, and leave no core idle to help one.
        var isHelped = Threads > 1 && !Interlocked.Exchange(ref _hasDrawn, true);
        return new TreePool(this, size, tree, slots, isHelped, rankedNeighbours);
    }

    public double Key(int first, int second) =>
        _points?.SquaredChord(first, second) ?? Checked(Space.Between(first, second));

    public double DistanceOf(double key) => _points?.DistanceOf(key) ?? key;

    /// <summary>A key that no unit within the distance exceeds. An arc is never shorter than its chord.</summary>
    public double KeyBeyond(double distance) => _points is null ? distance : distance * distance * (1 + 1e-14);

    // Every unit of a crowd ties with every other, which makes a draw quadratic. One more axis lines them up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? TieBreakingAxis(ImmutableArray<ImmutableArray<double>> axes, ImmutableArray<int> units)
    {
        var counts = new int[(units.Length / 32) + 1];
        var most = 0;
        foreach (var unit in units)
        {
            most = Math.Max(most, ++counts[Bucket(axes, unit, counts.Length)]);
        }

        return most > MostOnOneSpot ? LineUp(axes, units, counts) : null;
    }

    private static double[]? LineUp(
        ImmutableArray<ImmutableArray<double>> axes,
        ImmutableArray<int> units,
        int[] counts
    )
    {
        var spots = new Dictionary<int, List<int>>(new SameSpot(axes));
        foreach (var unit in units.Where(unit => counts[Bucket(axes, unit, counts.Length)] > MostOnOneSpot))
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(spots, unit, out _) ??= []).Add(unit);
        }

        double[]? axis = null;
        foreach (var crowd in spots.Values.Where(crowd => crowd.Count > MostOnOneSpot))
        {
            axis ??= new double[axes[0].Length];
            for (var rank = 0; rank < crowd.Count; rank++)
            {
                axis[crowd[rank]] = rank * TieBreakingSpacing;
            }
        }

        return axis;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bucket(ImmutableArray<ImmutableArray<double>> axes, int unit, int buckets)
    {
        var hash = 0UL;
        foreach (var axis in axes)
        {
            // Adding zero turns −0 into 0.
            hash ^= BitConverter.DoubleToUInt64Bits(axis[unit] + 0.0);
            hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15;
        }

        return (int)(((hash >> 32) * (uint)buckets) >> 32);
    }

    private TreeIndex BuildIndex()
    {
        var axes = _points!.Axes;
        axes = TieBreakingAxis(axes, Prescription.Open) is { } extra ? axes.Add(extra.Freeze()) : axes;
        var tree = BoxTree.Over(axes, Prescription.Open.AsSpan(), Threads);
        return new(tree, TreePool.SlotsOf(tree, HugePages.Uninitialised<int>(Space.Count)));
    }

    private double Checked(double distance) =>
        distance is >= 0 and < double.MaxValue
            ? distance
            : throw new InvalidOperationException(
                FormattableString.Invariant(
                    $"{Space.GetType().FullName} gave the distance {distance}. A distance is finite and not negative."
                )
            );

    // Counts a draw. The table of rings is worth its cost only once a frame has been drawn from often.
    private bool RingsPayOff()
    {
        var drawsBeforeRings = _index is null ? ScansBeforeRings : TreesBeforeRings;
        return _rings.IsValueCreated || Interlocked.Increment(ref _draws) > drawsBeforeRings;
    }

    private sealed record TreeIndex(BoxTree Tree, int[] Slots);
}
