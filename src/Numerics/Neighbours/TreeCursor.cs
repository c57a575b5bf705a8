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
    private readonly AlignedDoubles _points;
    private readonly double[] _centre;
    private readonly ushort[] _present;
    private AlignedDoubles _boxes;
    private bool _ownsBoxes;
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

    /// <summary>The leaves as seen from the cursor, wherever it moves.</summary>
    public LeafReader Leaves
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_points, _centre);
    }

    /// <summary>For each leaf, one bit for each slot that still has its point.</summary>
    public ReadOnlySpan<ushort> Presence => _present;

    /// <summary>One bit for each slot of a leaf that still has its point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Present(int leaf) => _present[leaf];

    /// <summary>One bit for each slot of a leaf that still has its point, but for the cursor's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Others(int leaf) => _present[leaf] & ~((Slot >> 4 == leaf ? 1u : 0u) << (Slot & 15));

    /// <summary>A slot if it still has its point, and otherwise −1, as for the slot −1. It takes no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IfPresent(int slot) => slot | (((_present[(slot & ~(slot >> 31)) >> 4] >> (slot & 15)) & 1) - 1);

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

    /// <summary>Moves to a place in or near a leaf, which spares looking for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(ReadOnlySpan<double> point, int leaf)
    {
        point.CopyTo(_centre);
        (Slot, _home) = (-1, leaf);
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
        Leaves.Prefetch(leaf);

        Cache.Prefetch(in _present[leaf]);
    }

    /// <summary>Asks the processor to start loading the boxes around a leaf that a search will soon start from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchBoxes(int leaf)
    {
        for (int node = _firstLeaf + leaf, level = 0; level < 3 && node > 0; level++)
        {
            node = (node - 1) >> 2;
            for (var axis = 0; axis < _dimensions; axis++)
            {
                Cache.Prefetch(in _boxes[((node * _dimensions) + axis) * 8]);
            }
        }
    }

    /// <summary>The cursor's own copy of the boxes, which shrink as leaves empty.</summary>
    internal AlignedDoubles OwnBoxes()
    {
        if (!_ownsBoxes)
        {
            (_boxes, _ownsBoxes) = (_boxes.Copy(), true);
        }

        return _boxes;
    }

    /// <summary>The squared distance to every slot of a leaf, present or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LeafValues SquaredDistances(int leaf) => Leaves.SquaredDistances(leaf);

    // The squared distances to the boxes of a node's four children.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Gaps(int node)
    {
        ref var edges = ref _boxes[node * _dimensions * 8];
        var centre = _centre;
        var sum = BoxTree.SquaredGaps(ref edges, centre[0]);
        for (var axis = 1; axis < centre.Length; axis++)
        {
            sum += BoxTree.SquaredGaps(ref Unsafe.Add(ref edges, axis * 8), centre[axis]);
        }

        return sum;
    }

    private void Close(int leaf)
    {
        OwnBoxes();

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
