namespace Sampling.Spatial;

/// <summary>A run of coming searches, and the leaves within the radius that is guessed for each.</summary>
/// <remarks>Listing the leaves reads no probability, so another thread can do it.</remarks>
internal sealed class SearchBlock(TreeCursor cursor)
{
    public const int Capacity = 1024;
    private const int MostLeaves = 128;

    private readonly LeafLists _lists = new(cursor, MostLeaves);
    private readonly int[] _slots = new int[Capacity];
    private readonly double[] _radii = new double[Capacity];
    private readonly int[] _starts = new int[Capacity + 1];
    private readonly int[] _leaves = new int[Capacity * MostLeaves];
    private Lazy<int> _listing = new(0);

    public int Count { get; private set; }

    public int Slot(int search) => _slots[search];

    public double Radius(int search) => _radii[search];

    /// <summary>The leaves of a run of searches, once finished. A search that had too many has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Leaves(int first, int end) => _leaves.AsSpan(_starts[first].._starts[end]);

    /// <summary>Takes the searches from the undecided ones of some units, in place of finished ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<int> units, TreePool pool, ReachSearch guesser, bool onAnotherThread)
    {
        Count = pool.UndecidedSlots(units, _slots).Length;
        for (var search = 0; search < Count; search++)
        {
            _radii[search] = guesser.ExpectedReach(_slots[search]);
        }

        var listing = _listing = new(ListLeaves);
        if (onAnotherThread)
        {
            Task.Run(() => listing.Value);
        }
    }

    /// <summary>Lists the leaves on this thread, unless another has begun to.</summary>
    public void Finish() => _ = _listing.Value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListLeaves()
    {
        var listed = 0;
        for (var first = 0; first < Count; first += LeafLists.MostSearches)
        {
            var searches = Math.Min(LeafLists.MostSearches, Count - first);
            _lists.Find(_slots.AsSpan(first, searches), _radii.AsSpan(first, searches));
            _lists.All.CopyTo(_leaves.AsSpan(listed));
            for (var search = 0; search < searches; search++)
            {
                _starts[first + search + 1] = listed += _lists[search].Length;
            }
        }

        return listed;
    }
}
