using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>
/// Points in k-d order, in leaves of 16 under a four-way tree of bounding boxes. Immutable; search it with a
/// <see cref="TreeCursor"/>.
/// </summary>
/// <remarks>
/// A point's place in that order is its slot, and slot / 16 is its leaf. The tree is implicit: node i has the children
/// 4i + 1 to 4i + 4, and holds their boxes side by side so that one vector tests all four. Splits are at ranks rather
/// than at coordinates, so clustered and gridded points give as shallow a tree as uniform ones.
/// </remarks>
[Experimental(Kernels.DiagnosticId)]
public sealed class BoxTree
{
    /// <summary>The number of slots in a leaf.</summary>
    public const int LeafSize = 16;

    private readonly int[] _ids;

    /// <summary>Indexes points. It takes over both arrays, and reorders them.</summary>
    /// <param name="axes">The coordinates, by dimension and then by point.</param>
    /// <param name="ids">The caller's number for each point.</param>
    /// <param name="threads">The most threads to use. The tree does not depend on it.</param>
    public BoxTree(double[][] axes, int[] ids, int threads = 1)
    {
        if (axes.Length == 0 || axes.Any(axis => axis.Length != ids.Length))
        {
            throw new ArgumentException("A tree needs one or more axes, each with a value for every id.", nameof(axes));
        }

        _ids = ids;
        Dimensions = axes.Length;
        Leaves = Math.Max(1, (ids.Length + LeafSize - 1) / LeafSize);
        FirstLeaf = 1;
        for (var capacity = 4; capacity < Leaves; capacity *= 4)
        {
            FirstLeaf += capacity;
        }

        Points = AlignedDoubles.Uninitialised(checked(Leaves * LeafSize * Dimensions));
        Boxes = AlignedDoubles.Uninitialised((((FirstLeaf + Leaves - 2) / 4) + 1) * Dimensions * 8);
        new KdOrder(axes, ids, scratch: Points).Sort(0, ids.Length, threads);
        Fill(axes);
    }

    /// <summary>The number of points.</summary>
    public int Count => _ids.Length;

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimensions { get; }

    /// <summary>The number of leaves. Only the last may have unused slots.</summary>
    public int Leaves { get; }

    /// <summary>The id of the point in each slot.</summary>
    public ReadOnlySpan<int> Ids => _ids;

    /// <summary>The node that is leaf 0.</summary>
    internal int FirstLeaf { get; }

    /// <summary>By leaf, then axis, then slot.</summary>
    internal AlignedDoubles Points { get; }

    /// <summary>
    /// By node, then axis: the four children's lower edges, then their upper edges. An empty box is infinitely far from
    /// everything.
    /// </summary>
    internal AlignedDoubles Boxes { get; }

    /// <summary>Indexes the given units, which become the ids.</summary>
    public static BoxTree Over(ImmutableArray<ImmutableArray<double>> axes, ReadOnlySpan<int> units, int threads = 1)
    {
        var taken = new double[axes.Length][];
        for (var axis = 0; axis < taken.Length; axis++)
        {
            var from = axes[axis];
            var to = taken[axis] = HugePages.Uninitialised<double>(units.Length);
            for (var i = 0; i < to.Length; i++)
            {
                to[i] = from[units[i]];
            }
        }

        return new(taken, HugePages.CopyOf(units), threads);
    }

    /// <summary>One coordinate of the point in a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Coordinate(int slot, int axis) => Points[((((slot >> 4) * Dimensions) + axis) << 4) + (slot & 15)];

    /// <summary>The squared distances along one axis to four boxes, whose edges lie as in <see cref="Boxes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<double> SquaredGaps(ref double edges, double coordinate)
    {
        var centre = Vector256.Create(coordinate);
        var outside = Vector256.MaxNative(
            Vector256.LoadUnsafe(ref edges) - centre,
            centre - Vector256.LoadUnsafe(ref edges, 4)
        );
        var gap = Vector256.MaxNative(outside, Vector256<double>.Zero);
        return gap * gap;
    }

    /// <summary>Sets the box of a node to that of its children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Enclose(AlignedDoubles boxes, int node)
    {
        for (var axis = 0; axis < Dimensions; axis++)
        {
            ref var edges = ref boxes[((node * Dimensions) + axis) * 8];
            var (lows, highs) = (Vector256.LoadUnsafe(ref edges), Vector256.LoadUnsafe(ref edges, 4));
            SetEdges(boxes, node, axis, Lanes.Least(lows), -Lanes.Least(-highs));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void SetEdges(AlignedDoubles boxes, int node, int axis, double low, double high)
    {
        var at = (((((node - 1) >> 2) * Dimensions) + axis) * 8) + ((node - 1) & 3);
        (boxes[at], boxes[at + 4]) = (low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[][] axes)
    {
        for (var at = 0; at < Boxes.Length; at++)
        {
            Boxes[at] = (at & 4) == 0 ? double.PositiveInfinity : double.NegativeInfinity;
        }

        Points.AsSpan((Leaves - 1) * Dimensions * LeafSize, Dimensions * LeafSize).Clear();
        for (var leaf = 0; leaf * LeafSize < Count; leaf++)
        {
            for (var axis = 0; axis < Dimensions; axis++)
            {
                var values = axes[axis].AsSpan(leaf * LeafSize, Math.Min(LeafSize, Count - (leaf * LeafSize)));
                values.CopyTo(Points.AsSpan(((leaf * Dimensions) + axis) * LeafSize, LeafSize));
                var (low, high) = KdOrder.Extent(values);
                SetEdges(Boxes, FirstLeaf + leaf, axis, low, high);
            }
        }

        for (var node = (Boxes.Length / (Dimensions * 8)) - 1; node > 0; node--)
        {
            Enclose(Boxes, node);
        }
    }
}
