using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

public sealed partial class TreeCursor
{
    // Three siblings wait at each of at most 14 levels.
    private const int MostPending = 48;
    private readonly (double Gap, int Node)[] _pending = new (double, int)[MostPending];
    private int[] _frontier = [],
        _next = [];

    /// <summary>Visits every leaf that may hold a point within the visitor's bound, roughly nearest first.</summary>
    /// <remarks>
    /// It climbs from the cursor's own leaf, whose ancestors are known in advance, so their tests do not wait for each
    /// other.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk<TVisitor>(ref TVisitor visitor)
        where TVisitor : struct, ILeafVisitor
    {
        var (climbed, node, waiting) = (_firstLeaf + _home, _firstLeaf + _home, 0);
        var pending = _pending;
        var skipped = 0u;
        while (true)
        {
            if (node >= _firstLeaf)
            {
                visitor.Visit(node - _firstLeaf);
            }
            else
            {
                var gaps = Gaps(node);
                var floor = waiting;
                for (
                    var near = Lanes.AtMost(gaps, Vector256.Create(visitor.Bound)) & ~skipped;
                    near != 0;
                    near &= near - 1
                )
                {
                    var child = BitOperations.TrailingZeroCount(near);
                    var (gap, at) = (gaps[child & 3], waiting++);
                    for (; at > floor && pending[at - 1].Gap < gap; at--)
                    {
                        pending[at] = pending[at - 1];
                    }

                    pending[at] = (gap, (4 * node) + 1 + child);
                }
            }

            while (waiting > 0 && pending[waiting - 1].Gap > visitor.Bound)
            {
                waiting--;
            }

            if (waiting > 0)
            {
                (node, skipped) = (pending[--waiting].Node, 0);
                continue;
            }

            do
            {
                if (climbed == 0)
                {
                    return;
                }

                skipped = 1u << ((climbed - 1) & 3);
                node = climbed = (climbed - 1) >> 2;
            } while ((Lanes.AtMost(Gaps(node), Vector256.Create(visitor.Bound)) & ~skipped) == 0);
        }
    }

    /// <summary>
    /// Lists the leaves that may hold a point within a finite squared distance, or gives up if there are too many.
    /// </summary>
    /// <remarks>
    /// It goes level by level with no branch on the boxes, which beats <see cref="Walk"/> where the distance is known.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLeavesWithin(double squaredDistance, int most, out ReadOnlySpan<int> leaves)
    {
        if (_frontier.Length < (4 * most) + 4)
        {
            (_frontier, _next) = (new int[(8 * most) + 4], new int[(8 * most) + 4]);
        }

        var limit = Vector256.Create(squaredDistance);
        var firstLeaf = _firstLeaf;
        var top = (firstLeaf + _home - 1) >> 2;
        for (var node = top; node > 0; node = (node - 1) >> 2)
        {
            var parent = (node - 1) >> 2;
            var siblings = Lanes.AtMost(Gaps(parent), limit) & ~(1u << ((node - 1) & 3));
            top = siblings != 0 ? parent : top;
        }

        var (frontier, next, count) = (_frontier, _next, 1);
        frontier[0] = top;
        for (; top < firstLeaf && count <= most; top = (4 * top) + 1)
        {
            var (found, first) = (0, (4 * top) + 1 < firstLeaf ? 1 : 1 - firstLeaf);
            foreach (var node in frontier.AsSpan(0, count))
            {
                var near = Lanes.AtMost(Gaps(node), limit);
                var children = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Lanes.SetBits), 4 * near);
                (children + Vector128.Create((4 * node) + first)).StoreUnsafe(ref next[found]);
                found += BitOperations.PopCount(near);
            }

            (frontier, next, count) = (next, frontier, found);
        }

        leaves = count <= most ? frontier.AsSpan(0, count) : default;
        return count <= most;
    }
}
