using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Gathers the outline of a layer in one pass, in bounded memory.</summary>
internal sealed class Sketch
{
    private const int MostPaths = 3000;
    private const int MostPlaces = 12_000;

    // Finer than a pixel of the report's map.
    private const double Resolution = 1.0 / 2000;

    private readonly List<(int Number, List<Position> Places)> _paths = [];
    private int _seen;
    private int _stride = 1;

    public Envelope Bounds { get; } = new();

    public void Add(Geometry shape)
    {
        Bounds.ExpandToInclude(shape.EnvelopeInternal);
        foreach (var path in Parts.Paths(shape).Where(_ => IsKept(++_seen)))
        {
            _paths.Add((_seen, Thinned([.. path.Coordinates.Select(Parts.At)], Resolution * Bounds.Diameter)));
            if (_paths.Count > MostPaths)
            {
                _stride *= 2;
                _paths.RemoveAll(kept => !IsKept(kept.Number));
            }
        }
    }

    public Outline Finish()
    {
        for (var gap = Resolution * Bounds.Diameter; ; gap *= 1.5)
        {
            var paths = _paths.ConvertAll(path => Thinned(path.Places, gap));
            if (paths.Sum(path => path.Count) <= MostPlaces || !(gap > 0 && gap < Bounds.Diameter))
            {
                return new(paths, IsComplete: _stride == 1);
            }
        }
    }

    private static List<Position> Thinned(List<Position> path, double gap)
    {
        List<Position> kept = [path[0]];
        foreach (var place in path.Skip(1).SkipLast(1))
        {
            if (double.Hypot(place.X - kept[^1].X, place.Y - kept[^1].Y) > gap)
            {
                kept.Add(place);
            }
        }

        kept.Add(path[^1]);
        return kept;
    }

    // By a hash, so that a grid of plots shows no false stripes.
    private bool IsKept(int number) => (((uint)number * 2654435761u) >> 8) % _stride == 0;
}
