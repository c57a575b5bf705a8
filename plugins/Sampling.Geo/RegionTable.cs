using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Sampling.Reporting;

namespace Sampling.Geo;

/// <summary>A layer whose population is its area or its length. It is read once, and kept in memory.</summary>
internal sealed class RegionTable : ITable, ILayer
{
    /// <summary>
    /// A map whose areas are all within this share of the truth, as in a UTM zone, keeps its own, so that weights add
    /// up to what a GIS shows. Lengths must be within half of it.
    /// </summary>
    public const double TrueEnough = 0.0025;

    private const int OverlapProbes = 400;

    private readonly FeatureFile _file;
    private readonly bool _isArea;
    private readonly GeodeticSystem? _system;
    private readonly Lazy<Content> _content;

    public RegionTable(FeatureFile file, LayerOptions options)
    {
        _file = file;
        _isArea = options.Extent == Extent.Area;
        (_system, IsGeographic) = file.Under(options);
        _content = new(() => RecordReader.Reading(Load));
        if (file.Dimension != Dimension)
        {
            var found = file.Dimension switch
            {
                Dimension.Surface => "polygons. Use `extent: area`",
                Dimension.Curve => "lines. Use `extent: length`",
                Dimension.Point => "points. Leave `extent` out",
                _ => "no shapes. Leave `extent` out",
            };
            throw new InputException($"`extent: {Quantity}` needs {Shapes}, but the file has {found}.");
        }
    }

    public IReadOnlyList<string> Columns => _file.Attributes;

    public IReadOnlyList<string> Companions => _file.Companions;

    public ILayer Layer => this;

    public ReferenceSystem? System => _system;

    public bool IsGeographic { get; }

    private Dimension Dimension => _isArea ? Dimension.Surface : Dimension.Curve;

    private string Quantity => _isArea ? "area" : "length";

    private string Shapes => _isArea ? "polygons" : "lines";

    public IRowReader Read(IReadOnlyList<int> columns) =>
        new RecordReader(_content.Value.Attributes.Select((values, index) => (index + 1, values)));

    public ITable Under(LayerOptions options) => _file.Table(options);

    public void Inspect(IDiagnostics diagnostics)
    {
        var content = _content.Value;
        if (!IsGeographic && _system is not { HasDegrees: true })
        {
            diagnostics.Warn(UncheckedScale());
        }

        if (content.Repaired is [var first, ..] repaired)
        {
            diagnostics.Warn(
                $"{Rounding.Count(repaired.Count)} of the polygons, such as feature {first + 1}, cross themselves or are "
                    + "otherwise invalid. They are sampled as repaired: every place that a ring encloses counts once."
            );
        }

        if (content.Measures.AsSpan().Count(0.0) is > 0 and var empty)
        {
            diagnostics.Warn(
                $"{Rounding.Count(empty)} of the features, such as feature {content.Measures.IndexOf(0) + 1}, have no "
                    + $"{Quantity}, and get no points."
            );
        }

        if (SharedShare() is > 0 and var shared)
        {
            diagnostics.Warn(
                $"the {Shapes} overlap in about {Rounding.Significant(100 * shared, 1)}% of their {Quantity}. A place counts "
                    + "once for each feature that holds it, in its chance and in every total. "
                    + "If it should count once, remove the overlaps."
            );
        }
    }

    public int[] RowsAt(IReadOnlyList<Position> positions, double metres) =>
        Nearest(new(positions, metres / _content.Value.Ground.MetresPerUnit, IsGeographic));

    public Outline Outline()
    {
        var sketch = new Sketch();
        var shapes = _content.Value.Shapes;
        for (var row = 0; row < shapes.Count; row++)
        {
            if (shapes.Has(row))
            {
                sketch.Add(shapes[row]);
            }
        }

        return sketch.Finish();
    }

    public ImmutableArray<double> Measures() => _content.Value.Measures;

    public void Place(int row, ReadOnlySpan<double> fractions, RandomSource random, Span<Position> places)
    {
        var content = _content.Value;
        var shape = content.Shapes[row];
        if (_isArea)
        {
            Placement.InPolygons(shape, content.Ground, fractions, random, places);
        }
        else
        {
            Placement.AlongLines(shape, content.Ground, content.Measures[row], fractions, places);
        }

        for (var index = 0; index < places.Length && content.Uncrossed.Contains(row); index++)
        {
            places[index] = DateLine.Wrapped(places[index]);
        }
    }

    private string UncheckedScale()
    {
        if (_system?.MetresPerUnit > 0)
        {
            return $"the scale of {_system.Name} cannot be checked, since {_system.Obstacle}. Weights are the map's "
                + $"own {Quantity}s, in metres.";
        }

        var cause = _system is null
            ? "the file states no reference system"
            : $"the unit of {_system.Name} is not known";
        return $"{cause}, so its coordinates are taken for true metres. If they are not, the weights are wrong: "
            + "give `crs` under `frame`, as a code or a .prj file.";
    }

    private Content Load()
    {
        List<object?[]> attributes = [];
        var shapes = new ShapeStore(_isArea);
        List<int> repaired = [];
        HashSet<int> uncrossed = [];
        var bounds = new Envelope();
        foreach (var feature in _file.Read())
        {
            var row = shapes.Count;
            var shape = Sampled(feature.Shape);
            if (shape is not null && IsGeographic && DateLine.Uncrossed(shape) is var whole && whole != shape)
            {
                shape = whole;
                uncrossed.Add(row);
            }

            if (_isArea && shape is not null && !Validity.Of(shape))
            {
                shape = Sampled(Repair(shape));
                repaired.Add(row);
            }

            bounds.ExpandToInclude(shape?.EnvelopeInternal ?? new());
            attributes.Add(feature.Values);
            shapes.Add(shape);
        }

        var ground = IsTrueToScale(bounds) ? Ground.Flat(_system) : Ground.Of(_system, IsGeographic);
        var measures = new double[shapes.Count];
        for (var row = 0; row < measures.Length; row++)
        {
            measures[row] = shapes.Has(row) ? Measure(shapes[row], row, ground) : 0;
        }

        return new(attributes, shapes, ground, measures.Freeze(), repaired, uncrossed);
    }

    // A buffer of no width would lose one half of a bow tie.
    private static Geometry Repair(Geometry shape) => GeometryFixer.Fix(shape);

    /// <summary>The polygons or the lines of a shape, or null if it has none.</summary>
    private Geometry? Sampled(Geometry? shape)
    {
        if (shape is null || shape.IsEmpty || shape.Dimension < Dimension)
        {
            return null;
        }

        if (shape.OgcGeometryType != OgcGeometryType.GeometryCollection)
        {
            return shape;
        }

        return _isArea
            ? shape.Factory.CreateMultiPolygon([.. Parts.Of<Polygon>(shape)])
            : shape.Factory.CreateMultiLineString([.. Parts.Of<LineString>(shape)]);
    }

    private bool IsTrueToScale(Envelope bounds) =>
        !IsGeographic
        && Parts
            .Lattice(bounds, 5)
            .All(place => Ground.Distortion(_system, place, Dimension) <= (_isArea ? TrueEnough : TrueEnough / 2));

    private double Measure(PlainShape shape, int row, Ground ground)
    {
        var measure = _isArea ? ground.Area(shape) : ground.Length(shape);
        return double.IsFinite(measure)
            ? Math.Max(0, measure)
            : throw new InputException(
                $"feature {row + 1} is not on the globe in {_system?.Name ?? "degrees"}. Check the reference system, and "
                    + "that x and y are not swapped."
            );
    }

    /// <summary>The share of some evenly spaced places that lie in a second feature too.</summary>
    private double SharedShare()
    {
        var content = _content.Value;
        var step = content.Measures.Sum() / OverlapProbes;
        var random = new RandomSource(0, "overlaps");
        List<Position> places = [];
        List<int> owners = [];
        List<double> fractions = [];
        var next = step * random.NextDouble();
        for (var row = 0; row < content.Measures.Length && step > 0; row++)
        {
            var measure = content.Measures[row];
            fractions.Clear();
            for (; next < measure; next += step)
            {
                fractions.Add(next / measure);
            }

            next -= measure;
            if (fractions.Count > 0)
            {
                var found = new Position[fractions.Count];
                Place(row, [.. fractions], random, found);
                places.AddRange(found);
                owners.AddRange(Enumerable.Repeat(row, found.Length));
            }
        }

        var reach = _isArea ? 0 : 1e-6 / content.Ground.MetresPerUnit;
        var others = Nearest(new(places, reach, IsGeographic) { PassedOver = owners });
        return (others.Length - others.AsSpan().Count(-1)) / (double)OverlapProbes;
    }

    private int[] Nearest(ShapeSearch search)
    {
        var shapes = _content.Value.Shapes;
        Func<int, Geometry> open = row => shapes[row].ToGeometry();
        for (var row = 0; row < shapes.Count; row++)
        {
            if (shapes.Has(row))
            {
                search.Add(row, shapes.Bounds(row), open);
            }
        }

        return search.Nearest;
    }

    /// <param name="Attributes">The values of each feature.</param>
    /// <param name="Shapes">What is sampled of each.</param>
    /// <param name="Ground">How they are measured.</param>
    /// <param name="Measures">The area or length of each.</param>
    /// <param name="Repaired">The rows whose polygons were invalid.</param>
    /// <param name="Uncrossed">The rows whose longitudes may have been moved past 180.</param>
    private sealed record Content(
        List<object?[]> Attributes,
        ShapeStore Shapes,
        Ground Ground,
        ImmutableArray<double> Measures,
        List<int> Repaired,
        HashSet<int> Uncrossed
    );
}
