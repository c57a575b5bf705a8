using NetTopologySuite.Geometries;
using Sampling.Reporting;

namespace Sampling.Geo;

/// <summary>
/// A layer whose features are the units: its attributes, then the coordinates of each shape's centroid, then the area of
/// polygons or the length of lines.
/// </summary>
internal sealed class FeatureTable : ITable, ILayer
{
    // A map whose areas are within this share of the truth, as those of national grids are, keeps its own.
    private const double TrueEnough = 0.01;

    private readonly FeatureFile _file;
    private readonly bool _asStored;
    private readonly GeodeticSystem? _system;
    private readonly Ground _ground;
    private readonly Lazy<Survey> _survey;

    public FeatureTable(FeatureFile file, LayerOptions? options = null)
    {
        options ??= new();
        _file = file;
        _asStored = options.AsStored;
        (_system, IsGeographic) = file.Under(options);
        _ground = Ground.Of(_system, IsGeographic);
        _survey = new(() => RecordReader.Reading(TakeSurvey));
        var own = OwnColumns();
        Columns = [.. file.Attributes, .. own];
        Coordinates =
            own.Count == 0 ? null : new(own[..2], IsGeographic) { ReferenceSystem = file.Code, System = _system };
    }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates? Coordinates { get; }

    public IReadOnlyList<string> Companions => _file.Companions;

    public ILayer? Layer => Coordinates is null ? null : this;

    public ReferenceSystem? System => _system;

    public bool IsGeographic { get; }

    private bool HasPointsAlone => _file.Dimension == Dimension.Point;

    public IRowReader Read(IReadOnlyList<int> columns)
    {
        var first = _file.Attributes.Count;
        var wantsShapes = columns.Any(column => column >= first);
        var wantsSize = columns.Contains(first + 2);
        object?[] Cells(Feature feature)
        {
            var cells = new object?[first + 3];
            feature.Values.CopyTo(cells, 0);
            if (wantsShapes && feature.Shape is { IsEmpty: false } shape)
            {
                var centre = shape is Point point
                    ? new(shape, new(point.X, point.Y), 0)
                    : Centre.Of(shape, IsGeographic);
                cells[first] = centre.Centroid.X;
                cells[first + 1] = centre.Centroid.Y;
                cells[first + 2] = wantsSize ? Size(centre) : null;
            }

            return cells;
        }

        return new RecordReader(_file.Read().Select((feature, index) => (index + 1, Cells(feature))));
    }

    public ITable Under(LayerOptions options) => _file.Table(options);

    public void Inspect(IDiagnostics diagnostics)
    {
        if (_asStored || HasPointsAlone)
        {
            return;
        }

        var (sites, distortion, _) = _survey.Value;
        if (_file.Dimension == Dimension.Curve)
        {
            diagnostics.Warn(
                $"each line is one unit, whatever its '{Columns[^1]}' in metres, and its site is a point on it near its middle. "
                    + "For points anywhere along the lines, write `extent: length` under `frame`."
            );
        }
        else if (sites.Count > 0)
        {
            diagnostics.Warn(
                $"the centroid of {Rounding.Count(sites.Count)} of the polygons falls outside the polygon, so the "
                    + "outputs place each of those at a point inside it."
            );
        }

        if (distortion > TrueEnough)
        {
            diagnostics.Warn(
                $"the projection {_system!.Name} distorts areas here by up to {Rounding.Significant(100 * distortion, 2)}%, so "
                    + $"the column '{Columns[^1]}' is measured on the globe, in square metres, and not on the map."
            );
        }
    }

    public Position? SiteOf(int row) =>
        !_asStored && !HasPointsAlone && _survey.Value.Sites.TryGetValue(row, out var site) ? site : null;

    public int[] RowsAt(IReadOnlyList<Position> positions, double metres)
    {
        var search = new ShapeSearch(positions, metres / _ground.MetresPerUnit, IsGeographic);
        return RecordReader.Reading(() =>
        {
            foreach (var (row, feature) in _file.Read().Index())
            {
                if (feature.Shape is { IsEmpty: false } stored)
                {
                    var shape = IsGeographic ? DateLine.Uncrossed(stored) : stored;
                    search.Add(row, shape.EnvelopeInternal, _ => shape);
                }
            }

            return search.Nearest;
        });
    }

    public Outline Outline() => HasPointsAlone ? new([]) : _survey.Value.Outline;

    public ImmutableArray<double> Measures() => throw new InvalidOperationException("Features are units.");

    public void Place(int row, ReadOnlySpan<double> fractions, RandomSource random, Span<Position> places) =>
        throw new InvalidOperationException("Features are units.");

    private List<string> OwnColumns()
    {
        List<string> axes = _file.SaidGeographic ?? _file.IsDegrees ? ["longitude", "latitude"] : ["x", "y"];
        List<string> names = _file.Dimension switch
        {
            Dimension.False => [],
            Dimension.Surface => [.. axes, "area"],
            Dimension.Curve when !_asStored => [.. axes, "length"],
            _ => axes,
        };
        string Free(string name) =>
            _file.Attributes.Contains(name, StringComparer.OrdinalIgnoreCase) ? Free("geometry_" + name) : name;
        return names.ConvertAll(Free);
    }

    private double Size(Centre centre)
    {
        var distortion = Distortion(centre);
        if (_file.Dimension == Dimension.Curve)
        {
            var ground = IsGeographic || distortion > RegionTable.TrueEnough / 2 ? _ground : Ground.Flat(_system);
            return ground.Length(centre.Shape);
        }

        if (IsGeographic)
        {
            return Centre.AreaOnSphere(centre.Shape);
        }

        return distortion > TrueEnough ? AreaOfDistorted(centre.Shape) : centre.Area;
    }

    // As the same shape would be measured in degrees: the ellipsoid's area, less what the sphere lacks at that latitude.
    private double AreaOfDistorted(Geometry shape)
    {
        var middle = _system!.ToDegrees(Parts.At(shape.EnvelopeInternal.Centre));
        var squared = _system.Ellipsoid.SquaredEccentricity;
        var flattened = 1 - (squared * Math.Pow(double.SinPi(middle.Y / 180), 2));
        var radius = _system.Ellipsoid.SemiMajor * Math.Sqrt(1 - squared) / flattened;
        return _ground.Area(shape) * Math.Pow(EuclideanSpace.EarthRadius / radius, 2);
    }

    private double Distortion(Centre centre) =>
        IsGeographic ? double.NaN : Ground.Distortion(_system, centre.Centroid, _file.Dimension);

    private Survey TakeSurvey()
    {
        Dictionary<int, Position> sites = [];
        var sketch = new Sketch();
        var distortion = 0.0;
        foreach (
            var (row, feature) in _file
                .Read()
                .Index()
                .Where(entry => entry.Item.Shape is { IsEmpty: false } and not Point)
        )
        {
            var centre = Centre.Of(feature.Shape!, IsGeographic);
            sketch.Add(centre.Shape);
            if (centre.Substitute() is { } site)
            {
                sites[row] = centre.Shape == feature.Shape ? site : DateLine.Wrapped(site);
            }

            distortion = _file.Dimension == Dimension.Surface ? double.MaxNumber(distortion, Distortion(centre)) : 0;
        }

        return new(sites, distortion, sketch.Finish());
    }

    private sealed record Survey(Dictionary<int, Position> Sites, double Distortion, Outline Outline);
}
