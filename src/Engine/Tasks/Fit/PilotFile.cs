using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Fit;

/// <summary>
/// A pilot: some of the frame's units, named by their ids, or else a set of sites or a series of its own.
/// </summary>
internal static class PilotFile
{
    /// <summary>The pilot's units, with the value of each or NaN.</summary>
    public static (Frame Frame, ImmutableArray<double> Values) Read(TableSection file, string variable, StudyRun run)
    {
        var frame = run.Frame;
        var id = file.Id ?? run.Source.IdName;
        var table = run.Open(file);
        var columns = new TableColumns(
            table,
            file.Name,
            id,
            [new(variable, false, null)],
            diagnostics: run.Diagnostics
        );
        if (
            new[] { variable, file.Id }.OfType<string>().FirstOrDefault(name => columns.IndexOf(name) < 0) is { } absent
        )
        {
            throw columns.Lacks(absent);
        }

        var values = columns.Numbers(variable);
        var units = columns.IndexOf(id) < 0 ? null : UnitsOfRows(columns.Text(id), run.Source);
        if (OwnCoordinates(frame, table, columns) is { } own && !AreUnitsOf(frame, units, columns, own))
        {
            return own.Geographic == frame.Coordinates!.Geographic
                ? (new(columns, null, own), values)
                : throw new InputException(
                    "only one of this file and the frame has geographic coordinates, so their distances "
                        + "differ in unit. Give both the same kind.",
                    file.Name
                );
        }

        if (units is not null)
        {
            return (frame, Joined(frame.Count, units, values, columns, id));
        }

        if (frame.Coordinates is not null)
        {
            var coordinates = string.Join(" and ", frame.Coordinates.Columns);
            throw new InputException(
                $"the file needs the frame's id column, '{id}', or its coordinates, {coordinates}, to place its rows.",
                file.Name
            );
        }

        run.Diagnostics.Warn(
            $"{file.Name} has no id column '{id}', so its rows are taken as an unbroken series of their own. "
                + "If they are some of the frame's units, add their ids."
        );
        return (new(columns), values);
    }

    private static int[] UnitsOfRows(TextColumn ids, StudyFrame source) =>
        [.. Enumerable.Range(0, ids.Count).Select(row => source.Find(ids[row].ToString()))];

    private static Coordinates? OwnCoordinates(Frame frame, ITable table, TableColumns columns)
    {
        if (frame.Coordinates is null)
        {
            return null;
        }

        return frame.Coordinates.Columns.All(name => columns.IndexOf(name) >= 0)
            ? frame.Coordinates
            : table.Coordinates;
    }

    /// <summary>Whether every row has the id of a unit of the frame, and lies where that unit does.</summary>
    private static bool AreUnitsOf(Frame frame, int[]? units, TableColumns columns, Coordinates own)
    {
        if (units is null || units.Contains(-1))
        {
            return false;
        }

        bool Agree(string ofFrame, string ofFile) =>
            units.Select(unit => frame.Numbers(ofFrame)[unit]).SequenceEqual(columns.Numbers(ofFile));
        return frame.Coordinates!.Columns.Zip(own.Columns).All(names => Agree(names.First, names.Second));
    }

    private static ImmutableArray<double> Joined(
        int count,
        int[] units,
        ImmutableArray<double> values,
        TableColumns columns,
        string id
    )
    {
        var joined = new double[count];
        Array.Fill(joined, double.NaN);
        foreach (var (row, unit) in units.Index())
        {
            if (unit < 0)
            {
                throw new InputException($"the frame has no unit '{columns.Text(id)[row]}'.", columns.Locate(row));
            }

            if (!double.IsNaN(joined[unit]) && joined[unit] != values[row])
            {
                throw new InputException(
                    $"unit '{columns.Text(id)[row]}' has another value in an earlier row. Keep one.",
                    columns.Locate(row)
                );
            }

            joined[unit] = values[row];
        }

        return joined.Freeze();
    }
}
