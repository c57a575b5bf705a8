namespace Sampling.Spatial;

/// <summary>Has the leaves of the coming searches listed ahead.</summary>
/// <remarks>
/// Each step depends on the last, but where it looks does not. So a second thread, if there is one, lists the leaves of
/// the next block of searches while the draw works through this one. No result depends on this.
/// </remarks>
internal sealed class SearchQueue(TreeCursor cursor, AlignedDoubles probabilities, ReachSearch guesser, bool isHelped)
{
    private const int SearchesAhead = 2;

    private SearchBlock _block = new(cursor, isHelped ? new(cursor, probabilities) : null);
    private SearchBlock? _following;
    private int _endOfBlock;

    // The first search of the block that has not been taken, and the first whose leaves have not been given out to load.
    private int _next;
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

    private static ReadOnlySpan<int> FirstBlock(ReadOnlySpan<int> units) =>
        units[..Math.Min(SearchBlock.Capacity, units.Length)];

    private void Advance(ReadOnlySpan<int> units, TreePool pool)
    {
        if (_following is null)
        {
            _block.Start(FirstBlock(units), pool, guesser);
        }
        else
        {
            (_block, _following) = (_following, _block);
        }

        _block.Finish();
        if (isHelped)
        {
            _following ??= new(cursor, new(cursor, probabilities));
            _following.Start(FirstBlock(units[FirstBlock(units).Length..]), pool, guesser);
        }
    }
}
