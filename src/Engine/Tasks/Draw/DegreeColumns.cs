using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Adds the longitude and latitude of each site in WGS 84 to its table.</summary>
internal static class DegreeColumns
{
    // What counts as WGS 84 is within this many metres of it.
    private const double Negligible = 2;

    /// <summary>
    /// Whether the CSV files have them too. Those of a config that the first release could run stay as they were, unless
    /// they would pass off the degrees of another datum.
    /// </summary>
    public static bool AreInCsv(StudyRun run) =>
        run.Source.Geography?.IsNew == true || run.Frame.Coordinates?.System?.IsGeographic == true;

    /// <summary>The table with them, if its own coordinates are not those and the way is known.</summary>
    public static OutputTable AddTo(OutputTable table, IDiagnostics diagnostics)
    {
        if (table.Coordinates is not { System: { IsWgs84: false } system, Columns: [var east, var north, ..] })
        {
            return table;
        }

        if (system.Obstacle is { } obstacle)
        {
            diagnostics.Warn(
                $"the sites have no longitude and latitude in WGS 84, since {system.Name} cannot be transformed: {obstacle}. "
                    + "They keep that system. A full definition under `frame.crs`, such as a .prj file, may supply the way."
            );
            return table;
        }

        var (x, y) = (Find(table, east)!, Find(table, north)!);
        Position[] places =
        [
            .. Enumerable.Range(0, table.Rows).Select(row => new Position(Number(x[row]), Number(y[row]))),
        ];
        var degrees = Array.ConvertAll(places, system.ToWgs84);
        var suffix = Find(table, "longitude") is null && Find(table, "latitude") is null ? "" : "_wgs84";
        while (Find(table, $"longitude{suffix}") is not null || Find(table, $"latitude{suffix}") is not null)
        {
            suffix += "_";
        }

        if (places.Zip(degrees).Any(site => site.First.IsKnown && !site.Second.IsKnown))
        {
            diagnostics.Warn(
                $"some sites lie outside where {system.Name} can be transformed to WGS 84, and have no 'longitude{suffix}' "
                    + $"and 'latitude{suffix}'. Check the reference system, and that x and y are not swapped."
            );
        }
        else if (system.Accuracy > Negligible || system.IsGeographic == true)
        {
            var accuracy =
                system.Accuracy > 0 ? FormattableString.Invariant($", to within about {system.Accuracy} m") : "";
            diagnostics.Warn(
                $"'{east}' and '{north}' are in {system.Name}, whose datum is not WGS 84. A GPS receiver needs "
                    + $"'longitude{suffix}' and 'latitude{suffix}', which are transformed{accuracy}."
            );
        }

        return table with
        {
            Columns =
            [
                .. table.Columns,
                OutputColumn.Numbers($"longitude{suffix}", table.Rows, row => Math.Round(degrees[row].X, 9)),
                OutputColumn.Numbers($"latitude{suffix}", table.Rows, row => Math.Round(degrees[row].Y, 9)),
            ],
        };
    }

    private static OutputColumn? Find(OutputTable table, string name) =>
        table.Columns.FirstOrDefault(column => column.Name == name)
        ?? table.Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static double Number(string text) => Cells.TryNumber(text, out var value) ? value : double.NaN;
}
