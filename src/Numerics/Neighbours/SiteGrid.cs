using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Finds the nearest of some sites in the plane without walking their tree, for most places. Thread-safe.</summary>
/// <remarks>
/// Each cell of a grid holds the eight sites nearest to its centre. By the triangle inequality, the nearest of those to
/// a place is the nearest of all if it and the centre are together nearer than the ninth site is to the centre.
/// </remarks>
internal sealed class SiteGrid
{
    private const int PerCell = 8;
    private const int LeastPlacesPerSite = 8;

    // Far beyond both rounding and the tolerance of ties.
    private const double Safety = 1 - 1e-6;

    private readonly (double X, double Y) _corner;
    private readonly double _side;
    private readonly int _columns;
    private readonly int _rows;

    // By cell: the x of its sites and then their y; their slots; and the distance within which it has every site.
    private readonly AlignedDoubles _sites;
    private readonly int[] _slots;
    private readonly double[] _ranges;

    private SiteGrid(BoxTree tree, (double X, double Y) corner, double side, int columns, int rows)
    {
        (_corner, _side, _columns, _rows) = (corner, side, columns, rows);
        _sites = new(columns * rows * 2 * PerCell);
        _slots = new int[columns * rows * PerCell];
        _ranges = new double[columns * rows];
        var (cursor, shortlist) = (new TreeCursor(tree), new Shortlist());
        for (var cell = 0; cell < _ranges.Length; cell++)
        {
            Fill(cell, cursor, shortlist);
        }
    }

    /// <summary>A grid of about one cell for each site; null if it would not repay its making.</summary>
    /// <param name="tree">The sites.</param>
    /// <param name="places">How many places will be looked up.</param>
    public static SiteGrid? Over(BoxTree tree, int places)
    {
        if (tree.Dimensions != 2 || tree.Count <= PerCell || places / tree.Count < LeastPlacesPerSite)
        {
            return null;
        }

        var (x, y) = (Extent(tree, 0), Extent(tree, 1));
        var (width, height) = (x.High - x.Low, y.High - y.Low);
        var side = Math.Max(Math.Sqrt(width * height / tree.Count), Math.Max(width, height) / tree.Count);
        return side > 1e-100
            ? new(tree, (x.Low, y.Low), side, 1 + (int)(width / side), 1 + (int)(height / side))
            : null;
    }

    /// <summary>The slot of the site that is nearest to a place, or −1 if several tie or the grid cannot tell.</summary>
    /// <param name="x">The place's first coordinate.</param>
    /// <param name="y">Its second.</param>
    /// <param name="tolerance">The relative difference up to which squared distances tie, below 1e-7.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(double x, double y, double tolerance)
    {
        var (column, row) = (Index(x - _corner.X, _columns), Index(y - _corner.Y, _rows));
        var cell = (row * _columns) + column;
        var (firstX, lastX, firstY, lastY) = LeafValues.From(in _sites[cell * 2 * PerCell]);
        var first = Squared(firstX - Vector256.Create(x)) + Squared(firstY - Vector256.Create(y));
        var last = Squared(lastX - Vector256.Create(x)) + Squared(lastY - Vector256.Create(y));
        var least = Lanes.Least(Vector256.MinNative(first, last));
        var limit = Vector256.Create(least * (1 + tolerance));
        var tied = Lanes.AtMost(first, limit) | (Lanes.AtMost(last, limit) << 4);
        var (across, up) = (x - Centre(_corner.X, column), y - Centre(_corner.Y, row));
        var isCertain = Math.Sqrt(least) + Math.Sqrt((across * across) + (up * up)) < _ranges[cell];
        return isCertain && BitOperations.IsPow2(tied)
            ? _slots[(cell * PerCell) + BitOperations.TrailingZeroCount(tied)]
            : -1;
    }

    private static (double Low, double High) Extent(BoxTree tree, int axis)
    {
        var values = new double[tree.Count];
        for (var slot = 0; slot < values.Length; slot++)
        {
            values[slot] = tree.Coordinate(slot, axis);
        }

        return KdOrder.Extent(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Squared(Vector256<double> values) => values * values;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(double offset, int count) =>
        (int)double.MinNative(double.MaxNative(offset / _side, 0), count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Centre(double edge, int index) => edge + ((index + 0.5) * _side);

    private void Fill(int cell, TreeCursor cursor, Shortlist shortlist)
    {
        cursor.MoveTo([Centre(_corner.X, cell % _columns), Centre(_corner.Y, cell / _columns)]);
        shortlist.Start(PerCell + 1);
        shortlist.Search(cursor);
        var near = shortlist.Finish();
        Candidate.Sort(near);
        for (var rank = 0; rank < PerCell; rank++)
        {
            var slot = _slots[(cell * PerCell) + rank] = near[rank].Index;
            _sites[(cell * 2 * PerCell) + rank] = cursor.Tree.Coordinate(slot, 0);
            _sites[(cell * 2 * PerCell) + PerCell + rank] = cursor.Tree.Coordinate(slot, 1);
        }

        _ranges[cell] = Safety * Math.Sqrt(near[PerCell].Key);
    }
}
