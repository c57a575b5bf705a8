using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Finds the places in valid polygons that have given shares of their area below them.</summary>
/// <remarks>
/// Between the heights of two vertices the polygons are trapezoids, whose width is linear in the height. One sweep
/// upwards inverts the area exactly, so a sliver costs no more than a square, and no place is ever rejected.
/// </remarks>
internal sealed class PolygonSweep
{
    private readonly Position _corner;
    private readonly double _area;
    private readonly List<Edge> _edges = [];
    private readonly double[] _levels;

    public PolygonSweep(Geometry shape)
    {
        // Measured from a corner, since coordinates near 1e7 would cost a narrow shape its digits.
        _corner = new(shape.EnvelopeInternal.MinX, shape.EnvelopeInternal.MinY);
        _area = shape.Area;
        foreach (var polygon in Parts.Of<Polygon>(shape))
        {
            Add(polygon.Shell.Coordinates, isHole: false);
            Array.ForEach(polygon.Holes, hole => Add(hole.Coordinates, isHole: true));
        }

        _edges.Sort((first, second) => first.Bottom.CompareTo(second.Bottom));
        _levels = new double[2 * _edges.Count];
        for (var index = 0; index < _edges.Count; index++)
        {
            (_levels[2 * index], _levels[(2 * index) + 1]) = (_edges[index].Bottom, _edges[index].Top);
        }

        Array.Sort(_levels);
    }

    /// <param name="below">The share of the area below each place, ascending.</param>
    /// <param name="across">The share of the width at that height which lies to its left.</param>
    /// <param name="places">Takes the places. One that rounding leaves above the top is unknown.</param>
    public void Find(ReadOnlySpan<double> below, ReadOnlySpan<double> across, Span<Position> places)
    {
        places.Fill(Position.Unknown);
        List<Edge> active = [];
        var (added, done, passed) = (0, 0, 0.0);
        for (var level = 1; level < _levels.Length && done < below.Length; level++)
        {
            var (bottom, top) = (_levels[level - 1], _levels[level]);
            if (bottom == top)
            {
                continue;
            }

            active.RemoveAll(edge => edge.Top <= bottom);
            for (; added < _edges.Count && _edges[added].Bottom <= bottom; added++)
            {
                active.Add(_edges[added]);
            }

            var (lower, upper) = (Width(active, bottom), Width(active, top));
            var area = (lower + upper) / 2 * (top - bottom);
            for (; done < below.Length && below[done] * _area < passed + area; done++)
            {
                var rest = ((below[done] * _area) - passed) / (top - bottom);
                var root = Math.Sqrt(Math.Max(0, (lower * lower) + (2 * (upper - lower) * rest)));
                var share = rest > 0 ? Math.Min(1, 2 * rest / (lower + root)) : 0;
                var height = bottom + (share * (top - bottom));
                places[done] = new(_corner.X + Across(active, height, across[done]), _corner.Y + height);
            }

            passed += area;
        }
    }

    private static double Width(List<Edge> active, double height)
    {
        var width = 0.0;
        foreach (var edge in active)
        {
            width += edge.IsOnRight ? edge.At(height) : -edge.At(height);
        }

        return Math.Max(0, width);
    }

    private static double Across(List<Edge> active, double height, double share)
    {
        var crossings = active.Count <= 64 ? stackalloc double[active.Count] : new double[active.Count];
        for (var index = 0; index < crossings.Length; index++)
        {
            crossings[index] = active[index].At(height);
        }

        crossings.Sort();
        var rest = share * Width(active, height);
        var left = 0;
        for (; left + 2 < crossings.Length && rest >= crossings[left + 1] - crossings[left]; left += 2)
        {
            rest -= crossings[left + 1] - crossings[left];
        }

        return Math.Min(crossings[left] + rest, crossings[left + 1]);
    }

    private void Add(Coordinate[] ring, bool isHole)
    {
        var risesOnRight = Orientation.IsCCW(ring) != isHole;
        for (var next = 1; next < ring.Length; next++)
        {
            var from = new Position(ring[next - 1].X - _corner.X, ring[next - 1].Y - _corner.Y);
            var to = new Position(ring[next].X - _corner.X, ring[next].Y - _corner.Y);
            if (from.Y != to.Y)
            {
                var (low, high) = from.Y < to.Y ? (from, to) : (to, from);
                _edges.Add(new(low.Y, high.Y, low.X, high.X, from.Y < to.Y == risesOnRight));
            }
        }
    }

    private readonly record struct Edge(double Bottom, double Top, double AtBottom, double AtTop, bool IsOnRight)
    {
        public double At(double height) => AtBottom + ((AtTop - AtBottom) * ((height - Bottom) / (Top - Bottom)));
    }
}
