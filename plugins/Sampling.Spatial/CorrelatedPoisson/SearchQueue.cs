namespace Sampling.Spatial;

/// <summary>Has the leaves of the coming searches listed ahead, and loads them while the present ones compute.</summary>
/// <remarks>
/// Each step depends on the last, but where it looks does not. So a second thread, if there is one, lists the leaves of
/// the next blocks of searches. No result depends on this.
/// </remarks>
internal sealed class SearchQueue(TreeCursor cursor, AlignedDoubles probabilities, ReachSearch guesser, int threads)
{
    private const int LeavesAhead = 2;

    // The block in use, and those that are being listed.
    private readonly Queue<SearchBlock> _coming = new();
    private SearchBlock _block = new(cursor);
    private int _endOfBlock;
    private int _next;

    // The leaves of the block that are being loaded.
    private int _nextLoad;
    private int _endOfLoads;

    /// <summary>Moves on to the next block of an order if this turn is beyond the present one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Refill(ReadOnlySpan<int> order, int turn, TreePool pool)
    {
        if (turn >= _endOfBlock)
        {
            Advance(order[turn..], pool);
            (_endOfBlock, _next, _nextLoad, _endOfLoads) = (turn + SearchBlock.Capacity, 0, 0, 0);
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
        _endOfLoads = block.Start(Math.Min(_next + LeavesAhead, block.Count));
        _nextLoad = Math.Max(_nextLoad, block.Start(_next));
        radius = block.Radius(search);
        return block.Leaves(search);
    }

    /// <summary>Starts loading one more leaf. The processor can wait for only a few at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadOne()
    {
        if (_nextLoad < _endOfLoads)
        {
            var leaf = _block.Leaf(_nextLoad++);
            cursor.PrefetchPoints(leaf);
            probabilities.PrefetchSixteen(leaf << 4);
        }
    }

    private void Advance(ReadOnlySpan<int> units, TreePool pool)
    {
        var ahead = threads > 1 ? 2 : 0;
        for (var spare = _block; _coming.Count <= ahead; spare = null)
        {
            var rest = units[Math.Min(_coming.Count * SearchBlock.Capacity, units.Length)..];
            var block = spare ?? new(cursor);
            block.Begin(rest[..Math.Min(SearchBlock.Capacity, rest.Length)], pool, guesser, threads > 1);
            _coming.Enqueue(block);
        }

        _block = _coming.Dequeue();
        _block.Finish();
    }
}
