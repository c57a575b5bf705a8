using System.Globalization;

namespace Sampling.Engine.Core.Frames;

/// <summary>The columns of candidate points: a number, the columns of the point's feature, and its coordinates.</summary>
internal sealed class PointColumns : ColumnSource
{
    private static readonly string[] Reserved = ["x", "y", "longitude", "latitude"];

    private readonly StudyFrame _features;
    private readonly Candidate[] _points;
    private readonly IReadOnlyList<string> _axes;
    private readonly OrderedDictionary<string, string> _inherited = [];

    private PointColumns(StudyFrame features, Candidate[] points)
    {
        (_features, _points) = (features, points);
        _axes = features.Geography!.PointCoordinates.Columns;
        foreach (var name in features.Columns)
        {
            _inherited[Shown(features, name)] = name;
        }

        Names = [StudyFrame.FreeName([.. _inherited.Keys]), .. _inherited.Keys, .. _axes];
        var measures = new double[points.Length];
        for (var unit = 0; unit < measures.Length; unit++)
        {
            measures[unit] = points[unit].Measure;
        }

        Measures = measures.Freeze();
    }

    public override int Count => _points.Length;

    public override IReadOnlyList<string> Names { get; }

    public override ImmutableArray<double>? Measures { get; }

    /// <summary>The frame whose units are some points within the features of another.</summary>
    public static StudyFrame FrameOf(StudyFrame features, Candidate[] points)
    {
        var columns = new PointColumns(features, points);
        var frame = new Frame(columns, null, features.Geography!.PointCoordinates);
        return features.Geography.WithRasters(features.Derive(frame, columns.Names[0], columns.Rows));
    }

    /// <summary>The column of the points that has their features' ids.</summary>
    public static string FeatureId(StudyFrame features) => Shown(features, features.IdName);

    public override string Locate(int unit) => _features.Frame.Locate(_points[unit].Feature);

    public override ImmutableArray<double> Numbers(string column)
    {
        var inherited = _inherited.TryGetValue(column, out var name) ? _features.Frame.NumbersOrMissing(name) : default;
        var values = new double[Count];
        for (var unit = 0; unit < values.Length; unit++)
        {
            values[unit] = inherited.IsDefault ? Own(column, unit) : inherited[_points[unit].Feature];
        }

        return values.Freeze();
    }

    public override TextColumn Text(string column) =>
        _inherited.TryGetValue(column, out var name)
            ? _features.Frame.Text(name).Take([.. _points.Select(point => point.Feature)])
            : TextColumn.Of(Enumerable.Range(0, Count).Select(unit => OwnText(column, unit)));

    private TextColumn[] Rows(IReadOnlyList<int> units)
    {
        TextColumn Cells(string column) => TextColumn.Of(units.Select(unit => OwnText(column, unit)));
        var inherited = _features.Rows([.. units.Select(unit => _points[unit].Feature)]);
        return [Cells(Names[0]), .. inherited, .. _axes.Select(Cells)];
    }

    // A crew must not take a feature's own coordinates or number for the point's.
    private static string Shown(StudyFrame features, string name)
    {
        string Free(string wanted) => features.Frame.Has(wanted) ? Free(wanted + "_") : wanted;
        if (Reserved.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return Free("frame_" + name);
        }

        var isRowNumber =
            name == features.IdName
            && !features.Geography!.Table.Columns.Contains(name, StringComparer.OrdinalIgnoreCase);
        return isRowNumber ? Free("feature") : name;
    }

    private double Own(string column, int unit)
    {
        if (column == _axes[0])
        {
            return _points[unit].Place.X;
        }

        return column == _axes[1] ? _points[unit].Place.Y : unit + 1;
    }

    private string OwnText(string column, int unit) => Own(column, unit).ToString(CultureInfo.InvariantCulture);
}
