namespace Sampling.Spatial;

/// <summary>A run of coming searches, and the leaves within the radius that is guessed for each.</summary>
/// <param name="cursor">The draw's cursor.</param>
/// <param name="trial">Improves the guesses on a second thread, in the time that it has to spare; null if there is none.</param>
internal sealed class SearchBlock(TreeCursor cursor, TrialSearch? trial)
{
    public const int Capacity = 1024;
    public const int MostLeaves = 128;

    private readonly LeafLists _lists = new(cursor, MostLeaves);
    private readonly int[] _slots = new int[Capacity];
    private readonly double[] _radii = new double[Capacity];
    private readonly Listing _guessed = new();
    private readonly Listing _improved = new();
    private Lazy<Listing> _work = new();
    private Listing _finished = new();
    private volatile bool _isAwaited;

    public int Count { get; private set; }

    public int Slot(int search) => _slots[search];

    public double Radius(int search) => _radii[search];

    /// <summary>The leaves of a run of searches, once finished. A search that had too many has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Leaves(int first, int end) => _finished.Leaves(first, end);

    /// <summary>Takes the searches from the undecided ones of some units, in place of finished ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<int> units, TreePool pool, ReachSearch guesser)
    {
        Count = pool.UndecidedSlots(units, _slots).Length;
        for (var search = 0; search < Count; search++)
        {
            _radii[search] = guesser.ExpectedReach(_slots[search]);
        }

        _isAwaited = false;
        var work = _work = new(ListLeaves);
        if (trial is not null)
        {
            Task.Run(() => work.Value);
        }
    }

    /// <summary>Lists the leaves on this thread, unless another has begun to.</summary>
    public void Finish()
    {
        _isAwaited = true;
        _finished = _work.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Listing ListLeaves()
    {
        for (var first = 0; first < Count; first += LeafLists.MostSearches)
        {
            var searches = Math.Min(LeafLists.MostSearches, Count - first);
            _lists.Find(_slots.AsSpan(first, searches), _radii.AsSpan(first, searches));
            for (var search = 0; search < searches; search++)
            {
                _guessed.Write(first + search, _lists[search].Length <= MostLeaves ? _lists[search] : []);
            }
        }

        return trial is null ? _guessed : Improved(trial);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Listing Improved(TrialSearch trial)
    {
        for (var search = 0; search < Count; search++)
        {
            var leaves = _guessed.Leaves(search, search + 1);
            if (!_isAwaited)
            {
                var coming = _guessed.Leaves(Math.Min(search + 2, Count), Math.Min(search + 3, Count));
                leaves = trial.Improve(_slots[search], ref _radii[search], leaves, coming);
            }

            _improved.Write(search, leaves);
        }

        return _improved;
    }

    /// <summary>The leaves of each search in turn.</summary>
    private sealed class Listing
    {
        private readonly int[] _starts = new int[Capacity + 1];
        private int[] _leaves = [];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<int> Leaves(int first, int end) => _leaves.AsSpan(_starts[first].._starts[end]);

        /// <summary>Sets those of the search after the last one written, or of the first.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(int search, ReadOnlySpan<int> leaves)
        {
            var end = _starts[search + 1] = _starts[search] + leaves.Length;
            if (end > _leaves.Length)
            {
                Array.Resize(ref _leaves, 2 * end);
            }

            leaves.CopyTo(_leaves.AsSpan(_starts[search]));
        }
    }
}
