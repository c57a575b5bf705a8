using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>One feature of a layer: the values of its attributes, and its shape if it has one.</summary>
internal readonly record struct Feature(object?[] Values, Geometry? Shape);

/// <summary>
/// A layer as a table: its attributes, then the coordinates of each shape's centroid, then the area if the shapes are
/// polygons.
/// </summary>
internal sealed class FeatureTable : ITable
{
    private readonly Func<IEnumerable<Feature>> _features;
    private readonly int _attributes;
    private readonly bool _geographic;

    /// <param name="attributes">The names of the attributes.</param>
    /// <param name="features">Starts a pass over the features.</param>
    /// <param name="dimension">The highest among the shapes, or False if there are none.</param>
    /// <param name="geographic">Whether the coordinates are degrees.</param>
    /// <param name="system">The reference system, if the file names one.</param>
    public FeatureTable(
        IReadOnlyList<string> attributes,
        Func<IEnumerable<Feature>> features,
        Dimension dimension,
        bool geographic,
        string? system
    )
    {
        _features = features;
        _attributes = attributes.Count;
        _geographic = geographic;
        List<string> own = [];
        if (dimension != Dimension.False)
        {
            own.AddRange(geographic ? ["longitude", "latitude"] : ["x", "y"]);
        }

        if (dimension == Dimension.Surface)
        {
            own.Add("area");
        }

        for (var k = 0; k < own.Count; k++)
        {
            while (attributes.Contains(own[k], StringComparer.OrdinalIgnoreCase))
            {
                own[k] = "geometry_" + own[k];
            }
        }

        Columns = [.. attributes, .. own];
        Coordinates = own.Count == 0 ? null : new(own[..2], geographic) { ReferenceSystem = system };
    }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates? Coordinates { get; }

    public IReadOnlyList<string> Companions { get; init; } = [];

    /// <summary>Whether a reference system, in well-known text, is one of degrees.</summary>
    public static bool IsGeographic(string? definition) =>
        definition?.TrimStart() is { } text
        && !text.Contains("PROJ", StringComparison.OrdinalIgnoreCase)
        && (
            text.Contains("GEOGCS", StringComparison.OrdinalIgnoreCase)
            || text.Contains("GEOGCRS", StringComparison.OrdinalIgnoreCase)
        );

    public IRowReader Read(IReadOnlyList<int> columns) =>
        new RecordReader(
            _features()
                .Select(
                    (feature, index) =>
                    {
                        var cells = new object?[_attributes + 3];
                        feature.Values.CopyTo(cells, 0);
                        if (feature.Shape is { IsEmpty: false } shape)
                        {
                            (cells[_attributes], cells[_attributes + 1], cells[_attributes + 2]) = Measure(shape);
                        }

                        return (index + 1, cells);
                    }
                )
        );

    private static Geometry Moved(Geometry shape, Func<double, double, (double X, double Y)> move)
    {
        var copy = shape.Copy();
        copy.Apply(new PointTransform(move));
        return copy;
    }

    private (double X, double Y, double Area) Measure(Geometry shape)
    {
        if (shape is Point point)
        {
            return (point.X, point.Y, 0);
        }

        if (_geographic)
        {
            shape = JoinedAcrossDateLine(shape);
        }

        // Measured from a corner, since products of coordinates near 1e7 would cost a small shape its digits.
        var west = shape.EnvelopeInternal.MinX;
        var south = shape.EnvelopeInternal.MinY;
        var local = Moved(shape, (x, y) => (x - west, y - south));
        var centre = local.Centroid;

        var area = _geographic ? AreaOnSphere(shape) : local.Area;
        return (centre.X + west, centre.Y + south, area);
    }

    private static Geometry JoinedAcrossDateLine(Geometry shape)
    {
        if (shape.EnvelopeInternal.Width <= 180)
        {
            return shape;
        }

        var joined = Moved(shape, (x, y) => (x < 0 ? x + 360 : x, y));
        return joined.EnvelopeInternal.Width < 180 ? joined : shape;
    }

    // Lambert's cylindrical projection keeps the areas of the sphere.
    private static double AreaOnSphere(Geometry shape)
    {
        var west = shape.EnvelopeInternal.MinX;
        (double X, double Y) Project(double longitude, double latitude) =>
            (
                EuclideanSpace.EarthRadius * double.DegreesToRadians(longitude - west),
                EuclideanSpace.EarthRadius * double.SinPi(latitude / 180)
            );

        return Moved(shape, Project).Area;
    }

    private sealed class PointTransform(Func<double, double, (double X, double Y)> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var (x, y) = move(seq.GetX(i), seq.GetY(i));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
