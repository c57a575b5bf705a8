using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>What a <see cref="TreeCursor"/> does with the leaves that it walks through.</summary>
[Experimental(Kernels.DiagnosticId)]
public interface ILeafVisitor
{
    /// <summary>
    /// The squared distance beyond which nothing is wanted. It is finite, and may fall during a walk.
    /// </summary>
    double Bound { get; }

    /// <summary>Looks at the points of a leaf.</summary>
    void Visit(int leaf);
}

/// <summary>
/// A place in a <see cref="BoxTree"/> to search from, with its own record of the points that have been removed. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// Squared distances are summed in the order of the axes, so they equal <see cref="EuclideanSpace.SquaredChord"/> bit
/// for bit.
/// </remarks>
[Experimental(Kernels.DiagnosticId)]
public sealed partial class TreeCursor
{
    private readonly int _dimensions,
        _firstLeaf;
    private readonly double[] _points,
        _centre;
    private readonly ushort[] _present;
    private double[] _boxes;
    private int _home;

    /// <summary>Starts with every point present.</summary>
    public TreeCursor(BoxTree tree)
    {
        Tree = tree;
        _dimensions = tree.Dimensions;
        _firstLeaf = tree.FirstLeaf;
        _points = tree.Points;
        _boxes = tree.Boxes;
        _centre = new double[_dimensions];
        _present = new ushort[tree.Leaves];
        _present.AsSpan().Fill(ushort.MaxValue);
        _present[^1] >>= (tree.Leaves * BoxTree.LeafSize) - tree.Count;
    }

    /// <summary>The tree.</summary>
    public BoxTree Tree { get; }

    /// <summary>The slot that the cursor is on, or −1 if it is at some other place.</summary>
    public int Slot { get; private set; } = -1;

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
            node =
                (4 * node)
                + 1
                + BitOperations.TrailingZeroCount(Lanes.AtMost(gaps, Vector256.Create(Lanes.Least(gaps))));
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

    /// <summary>Asks the processor to start loading the points of a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchPoints(int leaf)
    {
        Cache.Prefetch(_points.AsSpan(leaf * _dimensions * BoxTree.LeafSize, _dimensions * BoxTree.LeafSize));
        Cache.Prefetch(_present.AsSpan(leaf, 1));
    }

    /// <summary>
    /// Asks the processor to start loading a leaf that a search will soon start from, with the boxes around it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int leaf)
    {
        PrefetchPoints(leaf);
        for (int node = _firstLeaf + leaf, level = 0; level < 3 && node > 0; level++)
        {
            node = (node - 1) >> 2;
            Cache.Prefetch(_boxes.AsSpan(node * _dimensions * 8, _dimensions * 8));
        }
    }

    /// <summary>The squared distance to every slot of a leaf, present or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LeafValues SquaredDistances(int leaf)
    {
        ref var points = ref _points[leaf * _dimensions * BoxTree.LeafSize];
        Vector256<double> a = default,
            b = default,
            c = default,
            d = default;
        nuint at = 0;
        foreach (var coordinate in _centre)
        {
            var centre = Vector256.Create(coordinate);
            Vector256<double> e = Vector256.LoadUnsafe(ref points, at) - centre,
                f = Vector256.LoadUnsafe(ref points, at + 4) - centre;
            Vector256<double> g = Vector256.LoadUnsafe(ref points, at + 8) - centre,
                h = Vector256.LoadUnsafe(ref points, at + 12) - centre;
            a += e * e;
            b += f * f;
            c += g * g;
            d += h * h;
            at += BoxTree.LeafSize;
        }

        return new(a, b, c, d);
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
                Vector256.MaxNative(
                    Vector256.LoadUnsafe(ref edges, at) - centre,
                    centre - Vector256.LoadUnsafe(ref edges, at + 4)
                ),
                Vector256<double>.Zero
            );
            sum += gap * gap;
            at += 8;
        }

        return sum;
    }

    private void Close(int leaf)
    {
        if (_boxes == Tree.Boxes)
        {
            _boxes = HugePages.CopyOf<double>(_boxes);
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
