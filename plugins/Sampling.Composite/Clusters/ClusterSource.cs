using System.Globalization;

namespace Sampling.Composite;

/// <summary>
/// The frame whose units are the clusters: totals of numbers, means of coordinates, and the labels that a cluster's
/// units share.
/// </summary>
internal sealed class ClusterSource(
    Frame frame,
    Partition clusters,
    IReadOnlyList<string> clusterColumns,
    IDiagnostics diagnostics
) : ColumnSource
{
    public const string SizeColumn = "cluster_size",
        IdColumn = "cluster_label";

    public override int Count => clusters.Count;

    public override IReadOnlyList<string> Names { get; } = [.. frame.Columns.Union([SizeColumn, IdColumn])];

    public override ImmutableArray<double> Numbers(string column)
    {
        if (column == SizeColumn)
        {
            return [.. clusters.Units.Select(units => (double)units.Length)];
        }

        var values = frame.Numbers(column);
        if (Lists(frame.Coordinates?.Columns ?? [], column))
        {
            var isLongitude = frame.Coordinates!.Geographic && Lists([frame.Coordinates.Columns[0]], column);
            return [.. clusters.Units.Select(units => Mean(values, units, isLongitude))];
        }

        var differing = Differing((first, second) => values[first] != values[second]);
        if (Lists(clusterColumns, column))
        {
            return differing is { } unit
                ? throw Varies(column, unit, "Correct it, or take it out of `cluster-columns`.")
                : [.. clusters.Units.Select(units => values[units[0]])];
        }

        if (differing is null && clusters.Count < frame.Count && values.Any(value => value != values[0]))
        {
            diagnostics.Warn(
                $"column '{column}' is the same for all units of a cluster, and the selection of clusters sees "
                    + "its total. If it describes the cluster itself, list it under `cluster-columns`."
            );
        }

        return [.. clusters.Units.Select(units => units.Sum(unit => values[unit]))];
    }

    public override TextColumn Text(string column)
    {
        if (column is IdColumn or SizeColumn)
        {
            return TextColumn.Of(
                column == IdColumn
                    ? clusters.Labels
                    : clusters.Units.Select(units => units.Length.ToString(CultureInfo.InvariantCulture))
            );
        }

        var text = frame.Text(column);
        return Differing((first, second) => !text[first].SequenceEqual(text[second])) is { } unit
            ? throw Varies(
                column,
                unit,
                $"If cluster labels repeat across its values, add '{column}' to the cluster design's `by`."
            )
            : text.Take([.. clusters.Units.Select(units => units[0])]);
    }

    public override string Locate(int unit) => frame.Locate(clusters.Units[unit][0]);

    private static bool Lists(IReadOnlyList<string> columns, string column) =>
        columns.Contains(column, StringComparer.OrdinalIgnoreCase);

    // Longitudes are averaged as turns from the first unit, so that a cluster may straddle the date line.
    private static double Mean(ImmutableArray<double> values, ImmutableArray<int> units, bool isLongitude)
    {
        double Wrap(double degrees) => isLongitude ? Math.IEEERemainder(degrees, 360) : degrees;
        var origin = values[units[0]];
        return Wrap(origin + units.Average(unit => Wrap(values[unit] - origin)));
    }

    /// <summary>A unit that differs from the first of its cluster, if there is one.</summary>
    private int? Differing(Func<int, int, bool> differ) =>
        clusters.Units.SelectMany(units => units.Where(unit => differ(units[0], unit))).Cast<int?>().FirstOrDefault();

    private InputException Varies(string column, int unit, string remedy) =>
        new(
            $"column '{column}' has more than one value in cluster "
                + $"'{clusters.Labels[clusters.GroupOf(unit)]}'. {remedy}",
            frame.Locate(unit)
        );
}
