using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Takes shapes apart, and moves them.</summary>
internal static class Parts
{
    /// <summary>The parts of one type, however deeply collections hold them.</summary>
    public static IEnumerable<T> Of<T>(Geometry shape)
        where T : Geometry =>
        shape switch
        {
            GeometryCollection collection => collection.Geometries.SelectMany(Of<T>),
            T { IsEmpty: false } part => [part],
            _ => [],
        };

    public static IEnumerable<LineString> Rings(Polygon polygon) => [polygon.Shell, .. polygon.Holes];

    /// <summary>Every ring and every line.</summary>
    public static IEnumerable<LineString> Paths(Geometry shape) =>
        Of<Polygon>(shape).SelectMany(Rings).Concat(Of<LineString>(shape));

    public static Position At(Coordinate point) => new(point.X, point.Y);

    public static Geometry Moved(Geometry shape, Func<Position, Position> move)
    {
        var copy = shape.Copy();
        copy.Apply(new Move(move));
        return copy;
    }

    /// <summary>The places of a path, with more put in so that none is further than a step from the last.</summary>
    public static List<Position> Densified(LineString path, double step)
    {
        var points = path.Coordinates;
        List<Position> places = new(points.Length) { At(points[0]) };
        for (var next = 1; next < points.Length; next++)
        {
            var (from, to) = (At(points[next - 1]), At(points[next]));
            var pieces = Math.Ceiling(points[next - 1].Distance(points[next]) / step);
            for (var piece = 1; piece < pieces; piece++)
            {
                places.Add(Between(from, to, piece / pieces));
            }

            places.Add(to);
        }

        return places;
    }

    public static Position Between(Position from, Position to, double share) =>
        new(from.X + (share * (to.X - from.X)), from.Y + (share * (to.Y - from.Y)));

    /// <summary>Places in a square lattice over a box, with its corners among them.</summary>
    public static IEnumerable<Position> Lattice(Envelope box, int side) =>
        Enumerable
            .Range(0, side * side)
            .Select(index => new Position(
                box.MinX + (box.Width * (index % side) / (side - 1)),
                box.MinY + (box.Height * (index / side) / (side - 1))
            ));

    private sealed class Move(Func<Position, Position> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var (x, y) = move(new(seq.GetX(i), seq.GetY(i)));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
