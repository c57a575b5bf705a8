using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>What a <see cref="TreeCursor"/> does with the leaves that it walks through.</summary>
public interface ILeafVisitor
{
    /// <summary>The squared distance beyond which nothing is wanted. It is finite, and may fall during a walk.</summary>
    double Bound { get; }

    /// <summary>Looks at the points of a leaf.</summary>
    void Visit(int leaf);
}

/// <summary>A place in a <see cref="BoxTree"/> to search from, with its own record of the points that have been removed. Not thread-safe.</summary>
/// <remarks>Squared distances are summed in the order of the axes, so they equal <see cref="EuclideanSpace.SquaredChord"/> bit for bit.</remarks>
public sealed class TreeCursor
{
    // Three siblings wait at each of at most 14 levels.
    private const int MostPending = 48;
    private readonly int _dimensions, _firstLeaf;
    private readonly double[] _points, _centre;
    private readonly ushort[] _present;
    private readonly (double Gap, int Node)[] _pending = new (double, int)[MostPending];
    private double[] _boxes;
    private int[] _frontier = [], _next = [];
    private int _home;

    /// <summary>Starts with every point present.</summary>
    public TreeCursor(BoxTree tree)
    {
        (Tree, _dimensions, _firstLeaf, _points, _boxes) = (tree, tree.Dimensions, tree.FirstLeaf, tree.Points, tree.Boxes);
        _centre = new double[_dimensions];
        _present = new ushort[tree.Leaves];
        _present.AsSpan().Fill(ushort.MaxValue);
        _present[^1] >>= (tree.Leaves * BoxTree.LeafSize) - tree.Count;
    }

    /// <summary>The tree.</summary>
    public BoxTree Tree { get; }

    /// <summary>The slot that the cursor is on, or −1 if it is at some other place.</summary>
    public int Slot { get; private set; } = -1;

    // For each set of four bits, the numbers of those that are set.
    private static ReadOnlySpan<int> SetBits =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    /// <summary>One bit for each slot of a leaf that still has its point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Present(int leaf) => _present[leaf];

    /// <summary>Moves to the point in a slot, present or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(int slot)
    {
        (Slot, _home) = (slot, slot >> 4);
        for (var axis = 0; axis < _centre.Length; axis++)
        {
            _centre[axis] = Tree.Coordinate(slot, axis);
        }
    }

    /// <summary>Moves to any place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<double> point)
    {
        for (var axis = 0; axis < _centre.Length; axis++)
        {
            _centre[axis] = point[axis];
        }

        var node = 0;
        while (node < _firstLeaf)
        {
            var gaps = Gaps(node);
            node = (4 * node) + 1 + BitOperations.TrailingZeroCount(Lanes.AtMost(gaps, Vector256.Create(Lanes.Least(gaps))));
        }

        (Slot, _home) = (-1, node - _firstLeaf);
    }

    /// <summary>Removes the points of a leaf whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int leaf, uint slots)
    {
        if ((_present[leaf] &= (ushort)~slots) == 0)
        {
            Close(leaf);
        }
    }

    /// <summary>Asks the processor to start loading a leaf that a search will soon need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int leaf)
    {
        Cache.Prefetch(_points.AsSpan(leaf * _dimensions * BoxTree.LeafSize, _dimensions * BoxTree.LeafSize));
        var parent = (_firstLeaf + leaf - 1) >> 2;
        Cache.Prefetch(_boxes.AsSpan(parent * _dimensions * 8, _dimensions * 8));
        Cache.Prefetch(_boxes.AsSpan(Math.Max(0, (parent - 1) >> 2) * _dimensions * 8, _dimensions * 8));
    }

    /// <summary>The squared distance to every slot of a leaf, present or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LeafValues SquaredDistances(int leaf)
    {
        ref var points = ref _points[leaf * _dimensions * BoxTree.LeafSize];
        Vector256<double> a = default, b = default, c = default, d = default;
        nuint at = 0;
        foreach (var coordinate in _centre)
        {
            var centre = Vector256.Create(coordinate);
            Vector256<double> e = Vector256.LoadUnsafe(ref points, at) - centre, f = Vector256.LoadUnsafe(ref points, at + 4) - centre;
            Vector256<double> g = Vector256.LoadUnsafe(ref points, at + 8) - centre, h = Vector256.LoadUnsafe(ref points, at + 12) - centre;
            a += e * e;
            b += f * f;
            c += g * g;
            d += h * h;
            at += BoxTree.LeafSize;
        }

        return new(a, b, c, d);
    }

    /// <summary>Visits every leaf that may hold a point within the visitor's bound, roughly nearest first.</summary>
    /// <remarks>It climbs from the cursor's own leaf, whose ancestors are known in advance, so their tests do not wait for each other.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk<TVisitor>(ref TVisitor visitor) where TVisitor : struct, ILeafVisitor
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
                for (var near = Lanes.AtMost(gaps, Vector256.Create(visitor.Bound)) & ~skipped; near != 0; near &= near - 1)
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
            }
            while ((Lanes.AtMost(Gaps(node), Vector256.Create(visitor.Bound)) & ~skipped) == 0);
        }
    }

    /// <summary>Lists the leaves that may hold a point within a finite squared distance, or gives up if there are too many.</summary>
    /// <remarks>It goes level by level with no branch on the boxes, which beats <see cref="Walk"/> where the distance is known.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLeavesWithin(double squaredDistance, int most, out ReadOnlySpan<int> leaves)
    {
        if (_frontier.Length < (4 * most) + 4)
        {
            (_frontier, _next) = (new int[(8 * most) + 4], new int[(8 * most) + 4]);
        }

        var limit = Vector256.Create(squaredDistance);
        var top = (_firstLeaf + _home - 1) >> 2;
        for (var node = top; node > 0; node = (node - 1) >> 2)
        {
            var parent = (node - 1) >> 2;
            top = (Lanes.AtMost(Gaps(parent), limit) & ~(1u << ((node - 1) & 3))) != 0 ? parent : top;
        }

        var (frontier, next, count) = (_frontier, _next, 1);
        frontier[0] = top;
        for (; top < _firstLeaf && count <= most; top = (4 * top) + 1)
        {
            var (found, first) = (0, (4 * top) + 1 < _firstLeaf ? 1 : 1 - _firstLeaf);
            foreach (var node in frontier.AsSpan(0, count))
            {
                var near = Lanes.AtMost(Gaps(node), limit);
                (Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(SetBits), 4 * near) + Vector128.Create((4 * node) + first)).StoreUnsafe(ref next[found]);
                found += BitOperations.PopCount(near);
            }

            (frontier, next, count) = (next, frontier, found);
        }

        leaves = count <= most ? frontier.AsSpan(0, count) : default;
        return count <= most;
    }

    // The squared distances to the boxes of a node's four children.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Gaps(int node)
    {
        ref var edges = ref _boxes[node * _dimensions * 8];
        var sum = Vector256<double>.Zero;
        nuint at = 0;
        foreach (var coordinate in _centre)
        {
            var centre = Vector256.Create(coordinate);
            var gap = Vector256.MaxNative(
                Vector256.MaxNative(Vector256.LoadUnsafe(ref edges, at) - centre, centre - Vector256.LoadUnsafe(ref edges, at + 4)), Vector256<double>.Zero);
            sum += gap * gap;
            at += 8;
        }

        return sum;
    }

    private void Close(int leaf)
    {
        if (_boxes == Tree.Boxes)
        {
            _boxes = (double[])_boxes.Clone();
        }

        for (var axis = 0; axis < _dimensions; axis++)
        {
            Tree.SetEdges(_boxes, _firstLeaf + leaf, axis, double.PositiveInfinity, double.NegativeInfinity);
        }

        for (var node = (_firstLeaf + leaf - 1) >> 2; node > 0; node = (node - 1) >> 2)
        {
            Tree.Enclose(_boxes, node);
        }
    }
}
