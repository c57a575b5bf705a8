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

    /// <summary>The places of every ring and every line.</summary>
    public static Position[][] Places(Geometry shape) =>
        shape switch
        {
            LineString { IsEmpty: false } line => [Vertices(line)],
            Polygon { IsEmpty: false, NumInteriorRings: 0 } polygon => [Vertices(polygon.Shell)],
            _ => [.. Paths(shape).Select(Vertices)],
        };

    public static Position[] Vertices(LineString path)
    {
        var points = path.Coordinates;
        var places = new Position[points.Length];
        for (var next = 0; next < places.Length; next++)
        {
            places[next] = At(points[next]);
        }

        return places;
    }

    public static Position At(Coordinate point) => new(point.X, point.Y);

    public static Geometry Moved(Geometry shape, Func<Position, Position> move)
    {
        var copy = shape.Copy();
        copy.Apply(new Move(move));
        return copy;
    }

    /// <summary>The places of a path, with more put in so that none is further than a step from the last.</summary>
    public static Position[] Densified(Position[] path, double step)
    {
        List<Position> places = new(path.Length) { path[0] };
        for (var next = 1; next < path.Length; next++)
        {
            var (from, to) = (path[next - 1], path[next]);
            var pieces = Math.Ceiling(
                Math.Sqrt(((to.X - from.X) * (to.X - from.X)) + ((to.Y - from.Y) * (to.Y - from.Y))) / step
            );
            for (var piece = 1; piece < pieces; piece++)
            {
                places.Add(Between(from, to, piece / pieces));
            }

            places.Add(to);
        }

        return [.. places];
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
