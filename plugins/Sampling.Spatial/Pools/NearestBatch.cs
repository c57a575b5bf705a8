namespace Sampling.Spatial;

/// <summary>Holds the nearest neighbours of a few slots, found together ahead of the steps that need them.</summary>
/// <remarks>
/// Each stage starts loading what the next will read, so the waits for memory overlap. Points are only ever removed, so
/// an answer holds while all its own are present. A search that fails, or whose answer no longer holds, is left to the
/// caller: no result depends on the batch.
/// </remarks>
/// <param name="cursor">The tree, and the points that are present.</param>
/// <param name="probabilities">What a step reads of each slot.</param>
/// <param name="count">How many neighbours each search wants.</param>
/// <param name="scout">Asked first, if there is one.</param>
internal sealed class NearestBatch(TreeCursor cursor, AlignedDoubles probabilities, int count, NearestScout? scout)
{
    public const int MostNeighbours = 16;
    private const int Capacity = LeafLists.MostSearches;
    private const int Stride = 1 + RadiusSearches.MostFound;

    // For each search, its own slot followed by its answer; and the answer's length, which is 0 if it failed.
    private readonly Candidate[] _found = new Candidate[Capacity * Stride];
    private readonly int[] _lengths = new int[Capacity];

    // The searches that the scout could not answer, and their slots.
    private readonly int[] _open = new int[Capacity];
    private readonly int[] _openSlots = new int[Capacity];
    private int _searches;
    private int _next;

    public int Count => count;

    public RadiusSearches Searches { get; } = new(cursor, count);

    /// <summary>The slot of the search that follows the last one taken, and then its answer.</summary>
    public ReadOnlySpan<Candidate> Upcoming
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _next < _searches ? _found.AsSpan(_next * Stride, 1 + _lengths[_next]) : [];
    }

    /// <summary>Searches from some slots, in place of the last batch. It moves the cursor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(ReadOnlySpan<int> slots)
    {
        (_searches, _next) = (slots.Length, 0);
        scout?.Expect(slots);
        var open = 0;
        for (var search = 0; search < slots.Length; search++)
        {
            var slot = slots[search];
            _found[search * Stride] = new(0, slot);
            if (scout is not null && scout.TryNearest(slot, Room(search)))
            {
                Answered(search, count);
            }
            else
            {
                cursor.PrefetchPoints(slot >> 4);
                (_open[open], _openSlots[open]) = (search, slot);
                open++;
            }
        }

        if (open > 0)
        {
            Searches.Start(_openSlots.AsSpan(0, open));
        }

        for (var place = 0; place < open; place++)
        {
            Answered(_open[place], Searches.Finish(place, Room(_open[place])));
        }
    }

    /// <summary>The nearest neighbours of a slot and any that tie with the last, if the batch has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(int slot, out Span<Candidate> nearest)
    {
        var search = _next;
        while (search < _searches && _found[search * Stride].Index != slot)
        {
            search++;
        }

        if (search == _searches)
        {
            nearest = [];
            return false;
        }

        _next = search + 1;
        nearest = Room(search)[.._lengths[search]];
        var holds = !nearest.IsEmpty;
        foreach (var neighbour in nearest)
        {
            holds &= cursor.IfPresent(neighbour.Index) >= 0;
        }

        return holds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Candidate> Room(int search) => _found.AsSpan((search * Stride) + 1, Stride - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Answered(int search, int length)
    {
        _lengths[search] = length;
        foreach (var member in _found.AsSpan(search * Stride, 1 + length))
        {
            Cache.Prefetch(in probabilities[member.Index]);
        }
    }
}
