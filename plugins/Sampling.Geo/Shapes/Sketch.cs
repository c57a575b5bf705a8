using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Gathers the outline of a layer in one pass, in bounded memory.</summary>
internal sealed class Sketch
{
    private const int MostPaths = 3000;
    private const int MostPlaces = 12_000;

    // Finer than a pixel of the report's map.
    private const double Resolution = 1.0 / 2000;

    private readonly List<Path> _paths = [];
    private int _seen;
    private int _stride = 1;

    public Envelope Bounds { get; } = new();

    public void Add(Geometry shape)
    {
        Bounds.ExpandToInclude(shape.EnvelopeInternal);
        Array.ForEach(Parts.Places(shape), AddPath);
    }

    public void Add(PlainShape shape)
    {
        Bounds.ExpandToInclude(shape.Bounds);
        Array.ForEach(shape.Paths, AddPath);
    }

    public Outline Finish()
    {
        for (var gap = Resolution * Bounds.Diameter; ; gap *= 1.5)
        {
            var paths = _paths.ConvertAll(path => Thinned(path.Places, gap));
            if (paths.Sum(path => path.Length) <= MostPlaces || !(gap > 0 && gap < Bounds.Diameter))
            {
                return new(paths, IsComplete: _stride == 1);
            }
        }
    }

    private static Position[] Thinned(Position[] path, double gap)
    {
        var kept = new Position[path.Length + 1];
        var count = 1;
        kept[0] = path[0];
        for (var next = 1; next < path.Length - 1; next++)
        {
            var (east, north) = (path[next].X - kept[count - 1].X, path[next].Y - kept[count - 1].Y);
            if ((east * east) + (north * north) > gap * gap)
            {
                kept[count++] = path[next];
            }
        }

        kept[count++] = path[^1];
        return kept[..count];
    }

    private void AddPath(Position[] path)
    {
        if (!IsKept(++_seen))
        {
            return;
        }

        _paths.Add(new(_seen, Thinned(path, Resolution * Bounds.Diameter)));
        if (_paths.Count > MostPaths)
        {
            _stride *= 2;
            _paths.RemoveAll(kept => !IsKept(kept.Number));
        }
    }

    // By a hash, so that a grid of plots shows no false stripes.
    private bool IsKept(int number) => (((uint)number * 2654435761u) >> 8) % _stride == 0;

    private sealed record Path(int Number, Position[] Places);
}
