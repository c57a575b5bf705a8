using System.Numerics;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Finds the nearest neighbours of a few slots together, ahead of the steps that need them.</summary>
/// <remarks>
/// Each stage starts loading what the next will read, so the waits for memory overlap. A search takes every point within
/// a guessed radius, which needs few branches. Points are only ever removed, so an answer holds while all its own are
/// present. A search that fails, or whose answer no longer holds, is left to the caller: no result depends on the batch.
/// </remarks>
/// <param name="cursor">The tree, and the points that are present.</param>
/// <param name="probabilities">What a step reads of each slot.</param>
/// <param name="count">How many neighbours each search wants.</param>
internal sealed class NearestBatch(TreeCursor cursor, AlignedDoubles probabilities, int count)
{
    public const int MostNeighbours = 16;
    private const int Capacity = LeafLists.MostSearches;
    private const int MostLeaves = 32;
    private const int MostFound = 48;
    private const int Stride = 1 + MostFound;
    private const int SearchesAhead = 3;
    private const int BlockShift = 7;

    // The number of points within a radius is about Poisson, so this leaves some one search in twenty short.
    private readonly double _stretch = Math.Pow(1 + (2.2 / Math.Sqrt(count)), 2.0 / cursor.Tree.Dimensions);

    // By block of slots, a running mean of the key of the last neighbour.
    private readonly double[] _typicalKeys = new double[count == 1 ? 0 : (cursor.Tree.Count >> BlockShift) + 1];

    private readonly LeafLists _leaves = new(cursor, MostLeaves);
    private readonly int[] _queries = new int[Capacity];
    private readonly double[] _radii = new double[Capacity];

    // Each search's own slot followed by its answer, and the answers' lengths, which are 0 where a search failed.
    private readonly int[] _lengths = new int[Capacity];
    private readonly Candidate[] _found = new Candidate[Capacity * Stride];

    // The squared distances in the leaves of one search, and then the points within its radius.
    private readonly AlignedDoubles _squares = new(4 * BoxTree.LeafSize);
    private readonly Candidate[] _gathered = new Candidate[MostFound];
    private readonly int[] _roughKeys = new int[MostFound];
    private readonly int[] _ranks = new int[MostFound];
    private int _queryCount;
    private int _next;

    public int Count => count;

    /// <summary>The slot of the search that follows the last one taken, and then its answer.</summary>
    public ReadOnlySpan<Candidate> Upcoming
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _next < _queryCount ? _found.AsSpan(_next * Stride, 1 + _lengths[_next]) : [];
    }

    /// <summary>Searches from some slots, in place of the last batch. It moves the cursor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(ReadOnlySpan<int> slots)
    {
        (_queryCount, _next) = (slots.Length, 0);
        slots.CopyTo(_queries);
        foreach (var slot in slots)
        {
            cursor.PrefetchPoints(slot >> 4);
        }

        for (var query = 0; query < slots.Length; query++)
        {
            cursor.PrefetchBoxes(slots[query] >> 4);
            _radii[query] = GuessRadius(slots[query]);
        }

        _leaves.Find(slots, _radii);
        for (var query = -SearchesAhead; query < slots.Length; query++)
        {
            if (query + SearchesAhead < slots.Length)
            {
                Prefetch(query + SearchesAhead);
            }

            if (query >= 0)
            {
                KeepNearest(query, Gather(query));
            }
        }
    }

    /// <summary>The nearest neighbours of a slot and any that tie with the last, if the batch has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(int slot, out Span<Candidate> nearest)
    {
        var query = _next;
        while (query < _queryCount && _queries[query] != slot)
        {
            query++;
        }

        if (query == _queryCount)
        {
            nearest = [];
            return false;
        }

        _next = query + 1;
        nearest = Answer(query);
        var holds = nearest.IsEmpty ? 0u : 1u;
        foreach (var neighbour in nearest)
        {
            holds &= cursor.Present(neighbour.Index >> 4) >> (neighbour.Index & 15);
        }

        return holds != 0;
    }

    /// <summary>Notes how far a slot's neighbours were, to guess the radius of later searches nearby.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(int slot, ReadOnlySpan<Candidate> nearest)
    {
        if (count > 1)
        {
            var furthest = 0.0;
            foreach (var neighbour in nearest)
            {
                furthest = double.MaxNative(furthest, neighbour.Key);
            }

            ref var typical = ref _typicalKeys[slot >> BlockShift];
            typical = typical > 0 ? typical + ((furthest - typical) / 4) : furthest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Candidate> Answer(int query) => _found.AsSpan((query * Stride) + 1, _lengths[query]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GuessRadius(int slot)
    {
        if (count > 1)
        {
            return _stretch * _typicalKeys[slot >> BlockShift];
        }

        cursor.MoveTo(slot);
        return cursor.SquaredDistances(slot >> 4).Least(cursor.Others(slot >> 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int query)
    {
        var reader = cursor.Leaves;
        foreach (var leaf in _leaves[query])
        {
            reader.Prefetch(leaf);
        }
    }

    // Copies out the other points within the radius, and counts them. Too many count as none.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(int query)
    {
        var radius = _radii[query];
        var leaves = _leaves[query];
        cursor.MoveTo(_queries[query]);
        var reader = cursor.Leaves;
        var allSquares = _squares.AsSpan();
        var gathered = 0;
        for (var first = 0; first < leaves.Length; first += 4)
        {
            // Four leaves to a word, since a loop over the points of each would be mispredicted.
            var within = 0UL;
            for (var i = Math.Min(first + 4, leaves.Length) - 1; i >= first; i--)
            {
                var squares = reader.SquaredDistances(leaves[i]);
                squares.CopyTo(allSquares[((i - first) * BoxTree.LeafSize)..]);
                within = (within << 16) | (squares.AtMost(radius) & cursor.Others(leaves[i]));
            }

            if (gathered + BitOperations.PopCount(within) > MostFound)
            {
                return 0;
            }

            for (; within != 0; within &= within - 1, gathered++)
            {
                var at = BitOperations.TrailingZeroCount(within);
                _gathered[gathered] = new(allSquares[at], (leaves[first + (at >> 4)] << 4) + (at & 15));
            }
        }

        return gathered;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepNearest(int query, int gathered)
    {
        _found[query * Stride] = new(0, _queries[query]);
        if (gathered < count)
        {
            _lengths[query] = 0;
            return;
        }

        var sorted = _found.AsSpan((query * Stride) + 1, gathered);
        SortInto(sorted);

        var kept = count;
        while (kept < sorted.Length && sorted[kept].Key == sorted[count - 1].Key)
        {
            kept++;
        }

        _lengths[query] = kept;
        Learn(_queries[query], sorted.Slice(count - 1, 1));
        var units = cursor.Tree.Ids;
        foreach (var member in _found.AsSpan(query * Stride, 1 + kept))
        {
            Cache.Prefetch(in probabilities[member.Index]);
            if (count > 1)
            {
                Cache.Prefetch(in units[member.Index]);
            }
        }
    }

    // Counting the lesser keys needs no branch. It goes by their leading bits, which leaves little for the exact sort.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortInto(Span<Candidate> sorted)
    {
        var gathered = _gathered.AsSpan(0, sorted.Length);
        if (gathered.Length == 1)
        {
            sorted[0] = gathered[0];
            return;
        }

        // The place in the list rides in the low bits, so no two are equal.
        var roughKeys = _roughKeys.AsSpan(0, gathered.Length);
        for (var i = 0; i < roughKeys.Length; i++)
        {
            roughKeys[i] = ((int)(BitConverter.DoubleToInt64Bits(gathered[i].Key) >> 32) & ~63) | i;
        }

        for (var first = 0; first < roughKeys.Length; first += 16)
        {
            var (early, late) = (Vector256.Create(_roughKeys, first), Vector256.Create(_roughKeys, first + 8));
            var (earlyRanks, lateRanks) = (Vector256<int>.Zero, Vector256<int>.Zero);
            foreach (var key in roughKeys)
            {
                earlyRanks -= Vector256.GreaterThan(early, Vector256.Create(key));
                lateRanks -= Vector256.GreaterThan(late, Vector256.Create(key));
            }

            earlyRanks.CopyTo(_ranks, first);
            lateRanks.CopyTo(_ranks, first + 8);
        }

        for (var i = 0; i < gathered.Length; i++)
        {
            sorted[_ranks[i]] = gathered[i];
        }

        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].Key < sorted[i - 1].Key)
            {
                Candidate.Sort(sorted);
                return;
            }
        }
    }
}
