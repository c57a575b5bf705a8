using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Reads the leaves of a tree from where a cursor is, for a loop over many.</summary>
/// <remarks>It holds in registers what each leaf would otherwise look up again.</remarks>
[Experimental(Kernels.DiagnosticId)]
public readonly ref struct LeafReader
{
    private readonly ReadOnlySpan<double> _points;
    private readonly ReadOnlySpan<double> _centre;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal LeafReader(AlignedDoubles points, double[] centre)
    {
        _points = points.AsSpan();
        _centre = centre;
    }

    /// <summary>The coordinates of a leaf, by axis and then by slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Coordinates(int leaf) =>
        _points.Slice(leaf * _centre.Length * BoxTree.LeafSize, _centre.Length * BoxTree.LeafSize);

    /// <summary>Asks the processor to start loading the points of a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int leaf)
    {
        ref var points = ref PointsOf(leaf);
        Cache.PrefetchSixteen(ref points);
        if (_centre.Length == 2)
        {
            Cache.PrefetchSixteen(ref Unsafe.Add(ref points, BoxTree.LeafSize));
            return;
        }

        for (var axis = 1; axis < _centre.Length; axis++)
        {
            Cache.PrefetchSixteen(ref Unsafe.Add(ref points, axis * BoxTree.LeafSize));
        }
    }

    /// <summary>The squared distance to every slot of a leaf, present or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LeafValues SquaredDistances(int leaf)
    {
        ref var points = ref PointsOf(leaf);
        var squares = Squares(ref points, _centre[0]);

        // Most frames have two axes, which need no loop.
        if (_centre.Length == 2)
        {
            return Sum(squares, Squares(ref Unsafe.Add(ref points, BoxTree.LeafSize), _centre[1]));
        }

        for (var axis = 1; axis < _centre.Length; axis++)
        {
            squares = Sum(squares, Squares(ref Unsafe.Add(ref points, axis * BoxTree.LeafSize), _centre[axis]));
        }

        return squares;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LeafValues Squares(ref double coordinates, double centre)
    {
        var from = Vector256.Create(centre);
        var (a, b, c, d) = LeafValues.From(in coordinates);
        (a, b, c, d) = (from - a, from - b, from - c, from - d);
        return new(a * a, b * b, c * c, d * d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LeafValues Sum(LeafValues first, LeafValues second) =>
        new(first.A + second.A, first.B + second.B, first.C + second.C, first.D + second.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double PointsOf(int leaf) => ref Unsafe.AsRef(in _points[leaf * _centre.Length * BoxTree.LeafSize]);
}
