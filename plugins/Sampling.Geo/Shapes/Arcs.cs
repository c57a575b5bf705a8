using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Turns circular arcs into short lines.</summary>
internal static class Arcs
{
    // A circle of such steps lacks 3 parts in a million of its area.
    private const double Step = Math.PI / 720;

    /// <summary>The line along arcs that each run from a point, through the next, to the one after.</summary>
    public static Coordinate[] AsLines(Coordinate[] points)
    {
        List<Coordinate> line = [.. points.Take(1)];
        for (var start = 0; start + 2 < points.Length; start += 2)
        {
            line.AddRange(Between(points[start], points[start + 1], points[start + 2]));
            line.Add(points[start + 2]);
        }

        return [.. line];
    }

    private static IEnumerable<Coordinate> Between(Coordinate from, Coordinate through, Coordinate to)
    {
        var (ax, ay) = (through.X - from.X, through.Y - from.Y);
        var (bx, by) = (to.X - from.X, to.Y - from.Y);
        var (aa, bb) = ((ax * ax) + (ay * ay), (bx * bx) + (by * by));
        var turn = 2 * ((ax * by) - (ay * bx));
        var isCircle = bb == 0;
        if (!isCircle && !(Math.Abs(turn) > 1e-9 * (aa + bb)))
        {
            return [through];
        }

        // The centre, as seen from the start.
        var (cx, cy) = isCircle ? (ax / 2, ay / 2) : (((by * aa) - (ay * bb)) / turn, ((ax * bb) - (bx * aa)) / turn);
        var radius = double.Hypot(cx, cy);
        var first = Math.Atan2(-cy, -cx);
        var direction = turn < 0 ? -1 : 1;
        var angle = direction * (Math.Atan2(by - cy, bx - cx) - first);
        var sweep = isCircle ? Math.Tau : (angle + Math.Tau) % Math.Tau;
        var steps = Math.Max(2, (int)Math.Ceiling(sweep / Step));
        return Enumerable
            .Range(1, steps - 1)
            .Select(step => Math.SinCos(first + (direction * sweep * step / steps)))
            .Select(at => new Coordinate(from.X + cx + (radius * at.Cos), from.Y + cy + (radius * at.Sin)));
    }
}
