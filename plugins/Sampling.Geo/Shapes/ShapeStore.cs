using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>The shapes of a layer, one for each row, in a few long lists.</summary>
/// <remarks>The library has an object for each vertex, and the collector would visit them all again and again.</remarks>
/// <param name="isArea">Whether the shapes are polygons, and not lines.</param>
internal sealed class ShapeStore(bool isArea)
{
    // West, east, south, north, and the size.
    private const int Figures = 5;

    private readonly List<double> _figures = [];
    private readonly List<int> _firstPaths = [0];
    private readonly List<int> _firstOrdinates = [0];
    private readonly List<bool> _isHole = [];
    private readonly List<double> _ordinates = [];

    public int Count => _firstPaths.Count - 1;

    /// <summary>A copy of a row's shape, which has no paths if the row has none.</summary>
    public PlainShape this[int row]
    {
        get
        {
            var first = _firstPaths[row];
            var paths = new Position[_firstPaths[row + 1] - first][];
            var ordinates = CollectionsMarshal.AsSpan(_ordinates);
            for (var path = 0; path < paths.Length; path++)
            {
                var own = ordinates[_firstOrdinates[first + path].._firstOrdinates[first + path + 1]];
                paths[path] = new Position[own.Length / 2];
                own.CopyTo(MemoryMarshal.Cast<Position, double>(paths[path].AsSpan()));
            }

            var isHole = isArea ? CollectionsMarshal.AsSpan(_isHole).Slice(first, paths.Length).ToArray() : null;
            var size = _figures[(row * Figures) + Figures - 1];
            return new(Bounds(row), size, paths, isHole);
        }
    }

    public bool Has(int row) => _firstPaths[row + 1] > _firstPaths[row];

    public Envelope Bounds(int row)
    {
        var figures = CollectionsMarshal.AsSpan(_figures).Slice(row * Figures, Figures);
        return new(figures[0], figures[1], figures[2], figures[3]);
    }

    /// <summary>Adds the next row.</summary>
    public void Add(Geometry? shape)
    {
        var bounds = shape?.EnvelopeInternal ?? new();
        var size = (isArea ? shape?.Area : shape?.Length) ?? 0;
        _figures.AddRange([bounds.MinX, bounds.MaxX, bounds.MinY, bounds.MaxY, size]);
        AddPaths(shape);
        _firstPaths.Add(_isHole.Count);
    }

    private void AddPaths(Geometry? shape)
    {
        switch (shape)
        {
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, AddPaths);
                break;
            case Polygon { IsEmpty: false } polygon:
                AddPath(polygon.Shell, isHole: false);
                Array.ForEach(polygon.Holes, hole => AddPath(hole, isHole: true));
                break;
            case LineString line:
                AddPath(line, isHole: false);
                break;
        }
    }

    private void AddPath(LineString path, bool isHole)
    {
        if (path.IsEmpty)
        {
            return;
        }

        foreach (var vertex in path.Coordinates)
        {
            _ordinates.Add(vertex.X);
            _ordinates.Add(vertex.Y);
        }

        _firstOrdinates.Add(_ordinates.Count);
        _isHole.Add(isHole);
    }
}
