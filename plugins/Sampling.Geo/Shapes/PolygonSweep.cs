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
    private readonly Edge[] _edges;
    private readonly double[] _levels;

    public PolygonSweep(PlainShape shape)
    {
        // Measured from a corner, since coordinates near 1e7 would cost a narrow shape its digits.
        _corner = new(shape.Bounds.MinX, shape.Bounds.MinY);
        _area = shape.Size;
        var edges = new Edge[shape.Paths.Sum(ring => ring.Length)];
        var heights = new double[edges.Length];
        var (count, vertices) = (0, 0);
        for (var ring = 0; ring < shape.Paths.Length; ring++)
        {
            count += WriteEdges(shape.Paths[ring], shape.IsHole![ring], edges.AsSpan(count));
            foreach (var vertex in shape.Paths[ring])
            {
                heights[vertices++] = vertex.Y - _corner.Y;
            }
        }

        Array.Sort(heights);
        _levels = heights;
        _edges = ByBottom(edges, count);
    }

    /// <param name="below">The share of the area below each place, ascending.</param>
    /// <param name="across">The share of the width at that height which lies to its left.</param>
    /// <param name="places">Takes the places. One that rounding leaves above the top is unknown.</param>
    public void Find(ReadOnlySpan<double> below, ReadOnlySpan<double> across, Span<Position> places)
    {
        places.Fill(Position.Unknown);
        var crossed = new Edge[_edges.Length];
        var (count, added, done, passed) = (0, 0, 0, 0.0);
        for (var level = 1; level < _levels.Length && done < below.Length; level++)
        {
            var (bottom, top) = (_levels[level - 1], _levels[level]);
            if (bottom == top)
            {
                continue;
            }

            count = KeepAbove(crossed.AsSpan(0, count), bottom);
            for (; added < _edges.Length && _edges[added].Bottom <= bottom; added++)
            {
                crossed[count++] = _edges[added];
            }

            var active = crossed.AsSpan(0, count);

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

    private static Edge[] ByBottom(Edge[] edges, int count)
    {
        var bottoms = new double[count];
        var order = new int[count];
        for (var index = 0; index < count; index++)
        {
            (bottoms[index], order[index]) = (edges[index].Bottom, index);
        }

        Array.Sort(bottoms, order);
        var sorted = new Edge[count];
        for (var index = 0; index < count; index++)
        {
            sorted[index] = edges[order[index]];
        }

        return sorted;
    }

    /// <summary>Moves the edges that reach above a height to the front, and counts them.</summary>
    private static int KeepAbove(Span<Edge> edges, double height)
    {
        var kept = 0;
        foreach (var edge in edges)
        {
            if (edge.Top > height)
            {
                edges[kept++] = edge;
            }
        }

        return kept;
    }

    // By the sign of the area, which for a valid ring is not 0.
    private static bool IsAnticlockwise(Position[] ring)
    {
        var sum = 0.0;
        for (var next = 1; next < ring.Length; next++)
        {
            sum += (ring[next - 1].X - ring[0].X + (ring[next].X - ring[0].X)) * (ring[next].Y - ring[next - 1].Y);
        }

        return sum > 0;
    }

    private static double Width(Span<Edge> active, double height)
    {
        var width = 0.0;
        foreach (var edge in active)
        {
            width += edge.IsOnRight ? edge.At(height) : -edge.At(height);
        }

        return Math.Max(0, width);
    }

    private static double Across(Span<Edge> active, double height, double share)
    {
        var crossings = active.Length <= 64 ? stackalloc double[active.Length] : new double[active.Length];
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

    /// <summary>Writes the edges of a ring that are not level, and counts them.</summary>
    private int WriteEdges(Position[] ring, bool isHole, Span<Edge> edges)
    {
        var count = 0;
        var risesOnRight = IsAnticlockwise(ring) != isHole;
        for (var next = 1; next < ring.Length; next++)
        {
            var from = new Position(ring[next - 1].X - _corner.X, ring[next - 1].Y - _corner.Y);
            var to = new Position(ring[next].X - _corner.X, ring[next].Y - _corner.Y);
            if (from.Y != to.Y)
            {
                var (low, high) = from.Y < to.Y ? (from, to) : (to, from);
                edges[count++] = new(low.Y, high.Y, low.X, high.X, from.Y < to.Y == risesOnRight);
            }
        }

        return count;
    }

    private readonly record struct Edge(double Bottom, double Top, double AtBottom, double AtTop, bool IsOnRight)
    {
        public double At(double height) => AtBottom + ((AtTop - AtBottom) * ((height - Bottom) / (Top - Bottom)));
    }
}
