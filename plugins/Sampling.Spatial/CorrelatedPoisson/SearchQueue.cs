namespace Sampling.Spatial;

/// <summary>Has the leaves of the coming searches listed ahead.</summary>
/// <remarks>
/// Each step depends on the last, but where it looks does not. So a second thread, if there is one, lists the leaves of
/// the next blocks of searches. No result depends on this.
/// </remarks>
internal sealed class SearchQueue(TreeCursor cursor, ReachSearch guesser, bool isHelped)
{
    private const int SearchesAhead = 2;
    private const int BlocksAhead = 2;

    // The block in use, and those that are being listed.
    private readonly Queue<SearchBlock> _coming = new();
    private SearchBlock _block = new(cursor);
    private int _endOfBlock;
    private int _next;

    // The first search of the block whose leaves have not been given out to load.
    private int _nextToLoad;

    /// <summary>Moves on to the next block of an order if this turn is beyond the present one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Refill(ReadOnlySpan<int> order, int turn, TreePool pool)
    {
        if (turn >= _endOfBlock)
        {
            Advance(order[turn..], pool);
            (_endOfBlock, _next, _nextToLoad) = (turn + SearchBlock.Capacity, 0, 0);
        }
    }

    /// <summary>The leaves within some radius of a slot; none if they have not been listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Take(int slot, out double radius)
    {
        var (block, search) = (_block, _next);
        while (search < block.Count && block.Slot(search) != slot)
        {
            search++;
        }

        if (search == block.Count)
        {
            radius = 0;
            return [];
        }

        _next = search + 1;

        radius = block.Radius(search);
        return block.Leaves(search, search + 1);
    }

    /// <summary>The leaves of the next few searches, but for those given out before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TakeLeavesToLoad()
    {
        var first = Math.Max(_nextToLoad, _next);
        _nextToLoad = Math.Min(_next + SearchesAhead, _block.Count);
        return _block.Leaves(first, _nextToLoad);
    }

    private void Advance(ReadOnlySpan<int> units, TreePool pool)
    {
        var ahead = isHelped ? BlocksAhead : 0;
        for (var spare = _block; _coming.Count <= ahead; spare = null)
        {
            var rest = units[Math.Min(_coming.Count * SearchBlock.Capacity, units.Length)..];
            var block = spare ?? new(cursor);
            block.Start(rest[..Math.Min(SearchBlock.Capacity, rest.Length)], pool, guesser, onAnotherThread: isHelped);
            _coming.Enqueue(block);
        }

        _block = _coming.Dequeue();
        _block.Finish();
    }
}
