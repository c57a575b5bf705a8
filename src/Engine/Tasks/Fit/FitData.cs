using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Fit;

/// <summary>The units that a model is fitted to, with their values.</summary>
/// <param name="Shape">The units, with the terms of the model's mean and its variances up to a common factor.</param>
/// <param name="Values">The value of each unit.</param>
internal sealed record FitData(Superpopulation Shape, double[] Values)
{
    public Frame Frame => Shape.Frame;

    public static FitData Read(FitSection section, ModelSection model, StudyRun run)
    {
        var variable = section.Variable.Value;
        var (frame, column) = Places.At(section.Variable.Place, () =>
            section.Data is null
                ? (run.Frame, run.Frame.NumbersOrMissing(variable))
                : Pilot(section.Data, variable, run)
        );
        ImmutableArray<int> known = [.. Enumerable.Range(0, frame.Count).Where(unit => !double.IsNaN(column[unit]))];
        double[] values = [.. known.Select(unit => column[unit])];
        if (values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]))
        {
            throw new InputException(
                $"'{variable}' has {(values.Length == 0 ? "no values" : "the same value for every unit")}, so there is nothing to fit.",
                section.Variable.Place
            );
        }

        var relative = model with
        {
            Variance = model.Variance is { } given ? given with { Value = given.Value with { Scale = 1 } } : null,
        };
        return new(relative.Build(known.Length == frame.Count ? frame : frame.Subset(known)), values);
    }

    // A pilot is some of the frame's units, named by their ids, or else a set of sites or a series of its own.
    private static (Frame Frame, ImmutableArray<double> Values) Pilot(TableSection file, string variable, StudyRun run)
    {
        var (table, id, frame) = (run.Open(file), run.Source.IdName, run.Frame);
        var columns = new TableColumns(table, file.Name, id, [new(variable, false, null)]);
        var values =
            columns.IndexOf(variable) >= 0
                ? columns.Numbers(variable)
                : throw new InputException(
                    $"{file.Name} has no column '{variable}'. {Spelling.Suggest(variable, columns.Names)}"
                );
        var own =
            frame.Coordinates is null ? null
            : frame.Coordinates.Columns.All(name => columns.IndexOf(name) >= 0) ? frame.Coordinates
            : table.Coordinates;
        int[]? units =
            columns.IndexOf(id) < 0
                ? null
                :
                [
                    .. Enumerable
                        .Range(0, columns.Count)
                        .Select(row => run.Source.Find(columns.Text(id)[row].ToString())),
                ];
        if (own is not null && (units is null || units.Contains(-1) || !AtSamePlaces(frame, units, columns, own)))
        {
            return own.Geographic == frame.Coordinates!.Geographic
                ? (new(columns, null, own), values)
                : throw new InputException(
                    "only one of this file and the frame has geographic coordinates, so their distances differ in unit. Give both the same kind.",
                    file.Name
                );
        }

        if (units is not null)
        {
            return Joined(frame, units, values, columns, id);
        }

        if (frame.Coordinates is not null)
        {
            throw new InputException(
                $"the file needs the frame's id column, '{id}', or its coordinates, {string.Join(" and ", frame.Coordinates.Columns)}, to place its rows.",
                file.Name
            );
        }

        run.Diagnostics.Warn(
            $"{file.Name} has no id column '{id}', so its rows are taken as an unbroken series of their own. If they are some of the frame's units, add their ids."
        );
        return (new(columns), values);
    }

    private static bool AtSamePlaces(Frame frame, int[] units, TableColumns columns, Coordinates own) =>
        frame
            .Coordinates!.Columns.Zip(own.Columns)
            .All(names =>
                units.Select(unit => frame.Numbers(names.First)[unit]).SequenceEqual(columns.Numbers(names.Second))
            );

    private static (Frame, ImmutableArray<double>) Joined(
        Frame frame,
        int[] units,
        ImmutableArray<double> values,
        TableColumns columns,
        string id
    )
    {
        var joined = new double[frame.Count];
        Array.Fill(joined, double.NaN);
        for (var row = 0; row < units.Length; row++)
        {
            if (units[row] < 0)
            {
                throw new InputException($"the frame has no unit '{columns.Text(id)[row]}'.", columns.Locate(row));
            }

            if (!double.IsNaN(joined[units[row]]) && joined[units[row]] != values[row])
            {
                throw new InputException(
                    $"unit '{columns.Text(id)[row]}' has another value in an earlier row. Keep one.",
                    columns.Locate(row)
                );
            }

            joined[units[row]] = values[row];
        }

        return (frame, joined.Freeze());
    }
}
