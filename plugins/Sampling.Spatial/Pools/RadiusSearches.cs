using System.Numerics;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Finds the nearest neighbours of a few slots by taking every point within a guessed radius of each.</summary>
/// <remarks>That needs few branches. A search fails if the radius holds too few points, or too many.</remarks>
/// <param name="cursor">The tree, and the points that are present. Searches move it.</param>
/// <param name="count">How many neighbours each search wants.</param>
internal sealed class RadiusSearches(TreeCursor cursor, int count)
{
    public const int MostFound = 48;
    private const int MostLeaves = 32;
    private const int SearchesAhead = 3;
    private const int BlockShift = 7;

    // The number of points within a radius is about Poisson, so this leaves some one search in twenty short.
    private readonly double _stretch = Math.Pow(1 + (2.2 / Math.Sqrt(count)), 2.0 / cursor.Tree.Dimensions);

    // By block of slots, a running mean of the key of the last neighbour.
    private readonly double[] _typicalKeys = new double[count == 1 ? 0 : (cursor.Tree.Count >> BlockShift) + 1];

    private readonly LeafLists _leaves = new(cursor, MostLeaves);
    private readonly int[] _slots = new int[LeafLists.MostSearches];
    private readonly double[] _radii = new double[LeafLists.MostSearches];
    private int _searches;

    // The squared distances in four leaves of one search, and then the points within its radius.
    private readonly AlignedDoubles _squares = new(4 * BoxTree.LeafSize);
    private readonly Candidate[] _gathered = new Candidate[MostFound];
    private readonly int[] _roughKeys = new int[MostFound];
    private readonly int[] _ranks = new int[MostFound];

    /// <summary>Lists the leaves around some slots, in place of the last ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<int> slots)
    {
        _searches = slots.Length;
        for (var search = 0; search < slots.Length; search++)
        {
            cursor.PrefetchBoxes(slots[search] >> 4);
            _radii[search] = GuessRadius(_slots[search] = slots[search]);
        }

        _leaves.Find(slots, _radii);
        for (var search = 0; search < SearchesAhead; search++)
        {
            Prefetch(search);
        }
    }

    /// <summary>Writes the nearest neighbours of one search and any that tie with the last, and counts them; 0 if it fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Finish(int search, Span<Candidate> nearest)
    {
        Prefetch(search + SearchesAhead);
        var sorted = nearest[..Gather(search)];
        if (sorted.Length < count)
        {
            return 0;
        }

        SortInto(sorted);
        var kept = count;
        while (kept < sorted.Length && sorted[kept].Key == sorted[count - 1].Key)
        {
            kept++;
        }

        Learn(_slots[search], sorted.Slice(count - 1, 1));
        return kept;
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
    private void Prefetch(int search)
    {
        var reader = cursor.Leaves;
        foreach (var leaf in search < _searches ? _leaves[search] : [])
        {
            reader.Prefetch(leaf);
        }
    }

    // Copies out the other points within the radius, and counts them. Too many count as none.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(int search)
    {
        var radius = _radii[search];
        var leaves = _leaves[search];
        cursor.MoveTo(_slots[search]);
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
