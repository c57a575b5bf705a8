using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Lists the leaves that may hold a point within a radius, for several searches at once. Not thread-safe.</summary>
/// <remarks>
/// All the searches go down the tree together, a level at a time. So their waits for memory overlap, and no branch
/// depends on a box. Another thread may remove points meanwhile: boxes only shrink, so any mixture of old and new edges
/// still holds every point that is left.
/// </remarks>
/// <param name="cursor">The tree, and the leaves that have emptied. It is not moved.</param>
/// <param name="mostLeaves">The number of leaves beyond which a search may be given up.</param>
[Experimental(Kernels.DiagnosticId)]
public sealed class LeafLists(TreeCursor cursor, int mostLeaves)
{
    /// <summary>The most searches that go together.</summary>
    public const int MostSearches = 16;

    // A node and the search that has reached it share a number, with the search in the low bits.
    private const int SearchBits = 4;
    private const int SearchMask = MostSearches - 1;

    private readonly AlignedDoubles _boxes = cursor.OwnBoxes();
    private readonly double[] _centres = new double[MostSearches * cursor.Tree.Dimensions];
    private readonly double[] _radii = new double[MostSearches];
    private readonly int[] _starts = new int[MostSearches + 1];
    private readonly long[] _frontier = new long[(4 * MostSearches * mostLeaves) + 4];
    private readonly long[] _next = new long[(4 * MostSearches * mostLeaves) + 4];
    private readonly byte[] _nearChildren = new byte[MostSearches * mostLeaves];
    private readonly int[] _leaves = new int[MostSearches * mostLeaves];

    // For each set of four bits, the numbers of those that are set, shifted past the search.
    // csharpier-ignore
    private static ReadOnlySpan<long> Children =>
    [
        0, 0, 0, 0,   0, 0, 0, 0,   16, 0, 0, 0,    0, 16, 0, 0,
        32, 0, 0, 0,  0, 32, 0, 0,  16, 32, 0, 0,   0, 16, 32, 0,
        48, 0, 0, 0,  0, 48, 0, 0,  16, 48, 0, 0,   0, 16, 48, 0,
        32, 48, 0, 0, 0, 32, 48, 0, 16, 32, 48, 0,  0, 16, 32, 48,
    ];

    /// <summary>The leaves of one search; none if it was given up.</summary>
    public ReadOnlySpan<int> this[int search]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _leaves.AsSpan(_starts[search].._starts[search + 1]);
    }

    /// <summary>Searches from some slots, each within its own squared distance. One that is not finite is given up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<int> slots, ReadOnlySpan<double> squaredDistances)
    {
        var tree = cursor.Tree;
        var (frontier, next, count) = (_frontier, _next, slots.Length);
        for (var search = 0; search < slots.Length; search++)
        {
            frontier[search] = search;
            _radii[search] = squaredDistances[search] < double.MaxValue ? squaredDistances[search] : -1;
            for (var axis = 0; axis < tree.Dimensions; axis++)
            {
                _centres[(search * tree.Dimensions) + axis] = tree.Coordinate(slots[search], axis);
            }
        }

        for (var firstOfLevel = 0; firstOfLevel < tree.FirstLeaf; firstOfLevel = (4 * firstOfLevel) + 1)
        {
            // Most frames have two axes, and a constant spares them the loop over axes.
            if (tree.Dimensions == 2)
            {
                TestChildren(frontier.AsSpan(0, count), dimensions: 2);
            }
            else
            {
                TestChildren(frontier.AsSpan(0, count), tree.Dimensions);
            }

            count = Descend(frontier.AsSpan(0, count), next);
            count = count > _leaves.Length ? GiveUpWidest(next.AsSpan(0, count)) : count;
            (frontier, next) = (next, frontier);
        }

        SortOut(frontier.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TestChildren(ReadOnlySpan<long> frontier, int dimensions)
    {
        var boxes = _boxes.AsSpan();
        var near = _nearChildren.AsSpan(0, frontier.Length);
        ref var centres = ref _centres[0];
        ref var radii = ref _radii[0];
        for (var i = 0; i < frontier.Length; i++)
        {
            var (node, search) = ((int)(frontier[i] >> SearchBits), (nint)frontier[i] & SearchMask);
            ref var edges = ref boxes[node * dimensions * 8];
            ref var centre = ref Unsafe.Add(ref centres, search * dimensions);
            var gaps = BoxTree.SquaredGaps(ref edges, centre);
            if (dimensions > 1)
            {
                gaps += BoxTree.SquaredGaps(ref Unsafe.Add(ref edges, 8), Unsafe.Add(ref centre, 1));
            }

            for (nint axis = 2; axis < dimensions; axis++)
            {
                gaps += BoxTree.SquaredGaps(ref Unsafe.Add(ref edges, axis * 8), Unsafe.Add(ref centre, axis));
            }

            near[i] = (byte)Lanes.AtMost(gaps, Vector256.Create(Unsafe.Add(ref radii, search)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Descend(ReadOnlySpan<long> frontier, long[] next)
    {
        var near = _nearChildren.AsSpan(0, frontier.Length);
        var count = 0;
        for (var i = 0; i < frontier.Length; i++)
        {
            var (reached, bits) = (frontier[i], (uint)near[i]);
            var firstChild = reached + (3 * (reached & ~SearchMask)) + (1 << SearchBits);
            var children = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(Children), 4 * bits);
            (children + Vector256.Create(firstChild)).StoreUnsafe(ref next[count]);
            count += BitOperations.PopCount(bits);
        }

        return count;
    }

    private int GiveUpWidest(Span<long> frontier)
    {
        var widths = new int[MostSearches];
        foreach (var reached in frontier)
        {
            widths[reached & SearchMask]++;
        }

        var kept = 0;
        foreach (var reached in frontier)
        {
            frontier[kept] = reached;
            kept += widths[reached & SearchMask] <= mostLeaves ? 1 : 0;
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortOut(ReadOnlySpan<long> frontier)
    {
        var (starts, leaves, firstLeaf) = (_starts, _leaves, cursor.Tree.FirstLeaf);
        Array.Clear(starts);
        for (var i = 0; i < frontier.Length; i++)
        {
            leaves[i] = (int)(frontier[i] >> SearchBits) - firstLeaf;
            starts[(frontier[i] & SearchMask) + 1] = i + 1;
        }

        // A search with no leaves ends where the one before it does.
        for (var search = 1; search < starts.Length; search++)
        {
            starts[search] = Math.Max(starts[search], starts[search - 1]);
        }
    }
}
