using System.Globalization;
using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Lays a sample out as <c>sample.csv</c>, and reads one back.</summary>
internal static class SampleFile
{
    public const string Name = "sample.csv";
    public const string Probability = "inclusion_probability";

    public static OutputTable Table(StudyRun run, ISampler sampler, Sample sample)
    {
        var (units, expected) = (sample.Units, sampler.ExpectedCounts());
        var probabilities = sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;
        double Weight(int row) => 1 / expected?[units[row]] ?? double.NaN;
        var hasPanels = run.Study.Get<DrawSection>()?.Panels is not null;
        return Join(
            run,
            units,
            [
                OutputColumn.Numbers(Probability, units.Length, row => probabilities?[units[row]] ?? double.NaN),
                OutputColumn.Numbers("weight", units.Length, Weight),
                .. sample.Columns,
                .. hasPanels
                    ? [PanelColumn.Weights(sample.Column(PanelColumn.Name)!, Weight)]
                    : Array.Empty<OutputColumn>(),
            ]
        );
    }

    /// <summary>Every unit's inclusion probability, as <c>probabilities.csv</c>.</summary>
    public static OutputTable Probabilities(StudyRun run, ISampler sampler)
    {
        var stated = sampler.As<IInclusionProbabilities>()!;
        var probabilities = stated.InclusionProbabilities;
        var column = OutputColumn.Numbers(Probability, probabilities.Length, unit => probabilities[unit]);
        return new([run.Source.Ids(), column, .. stated.ProbabilityColumns]);
    }

    public static OutputTable Reserve(StudyRun run, DrawnSample drawn, ReserveOrder order)
    {
        var units = drawn.Sample.Reserve;
        var strata = order == ReserveOrder.Stratum ? drawn.Design.Sampler.As<IStrata>() : null;
        string[] labels = [.. units.Select(unit => strata?.StratumOf(unit) ?? "")];
        Dictionary<string, int> used = [];
        var ranks = Array.ConvertAll(labels, label => used[label] = used.GetValueOrDefault(label) + 1);
        List<OutputColumn> ours = [OutputColumn.Numbers("reserve_order", units.Length, row => ranks[row])];
        if (strata is not null)
        {
            ours.Add(OutputColumn.Text(DesignColumns.Stratum, units.Length, row => labels[row]));
        }

        return Join(run, units, ours) with
        {
            Name = "reserve",
        };
    }

    /// <summary>
    /// The sample whose ids a file lists. Every other column of the file comes with it, for the design's own to be
    /// found.
    /// </summary>
    public static Sample Read(StudyRun run, TableSection file)
    {
        var table = run.Open(file);
        var columns = new TableColumns(
            table,
            file.Name,
            file.Id ?? run.Source.IdName,
            new ColumnNames(table.Columns).All.Select(name => new ColumnUse(name, true, null))
        );
        var ids = IdColumn(run, columns, file);
        var units = new int[ids.Count];
        for (var row = 0; row < units.Length; row++)
        {
            units[row] = run.Source.Find(ids[row].ToString());
            if (units[row] < 0)
            {
                var hint = LikelyIds.Suggest(ids[row].ToString(), run.Frame);
                throw new InputException($"the frame has no unit '{ids[row]}'.{hint}", columns.Locate(row));
            }
        }

        RequireSamePlaces(run, columns, units);
        return new(
            units,
            [
                .. columns.Names.Select(name =>
                    OutputColumn.Text(name, units.Length, row => CsvWriter.Unguard(columns.Text(name)[row].ToString()))
                ),
            ]
        );
    }

    /// <summary>A file's column of the frame's ids.</summary>
    public static TextColumn IdColumn(StudyRun run, TableColumns columns, TableSection file)
    {
        var id = file.Id ?? run.Source.IdName;
        if (columns.IndexOf(id) >= 0)
        {
            return columns.Text(id);
        }

        if (file.Id is not null)
        {
            throw columns.Lacks(id);
        }

        var example = LikelyIdColumn(run.Source, columns) is { } likely ? $", as in `id: {likely}`" : "";
        throw new InputException(
            $"the file needs the frame's id column, '{id}'. Its columns are {string.Join(", ", columns.Names.Take(20))}. "
                + $"If one of them holds the ids, name it with `id` beside the file's `path`{example}.",
            file.Name
        );
    }

    private static string? LikelyIdColumn(StudyFrame source, TableColumns columns)
    {
        int[] first = [.. Enumerable.Range(0, Math.Min(columns.Count, 100))];
        var cells = columns.Rows(first);
        int Matches(int column) =>
            first.Select(row => cells[column][row].ToString()).Distinct().Count(id => source.Find(id) >= 0);
        var best = Enumerable.Range(0, columns.Names.Count).MaxBy(Matches);
        return 2 * Matches(best) > first.Length ? columns.Names[best] : null;
    }

    // The number of a candidate point means a place only under the seed and the design that laid it.
    private static void RequireSamePlaces(StudyRun run, TableColumns columns, int[] units)
    {
        if (run.Frame.Measures is null)
        {
            return;
        }

        // What a spreadsheet's rounding may do.
        var tolerance = run.Frame.Coordinates!.Geographic ? 1e-5 : 0.5;
        var axes = run.Frame.Coordinates.Columns.Where(axis => columns.IndexOf(axis) >= 0).ToList();
        bool IsElsewhere(int row, int unit) =>
            axes.Exists(axis => Math.Abs(columns.Numbers(axis)[row] - run.Frame.Numbers(axis)[unit]) > tolerance);
        foreach (var (row, unit) in units.Index().Where(site => IsElsewhere(site.Index, site.Item)))
        {
            throw new InputException(
                $"point '{run.Frame.Id(unit)}' is not where this config's draw puts it. Use the seed, the frame and the "
                    + "design that the sample was drawn with.",
                columns.Locate(row)
            );
        }
    }

    // A centroid that lies off its shape serves to spread the sample, and is no place to send a crew to.
    private static TextColumn[] CellsAtSites(StudyFrame source, ImmutableArray<int> units)
    {
        var cells = source.Rows(units);
        if (source.Geography is null || !units.Any(unit => source.SiteOffCentre(unit) is not null))
        {
            return cells;
        }

        void Move(string axis, Func<Position, double> along)
        {
            var index = source
                .Columns.ToList()
                .FindIndex(name => name.Equals(axis, StringComparison.OrdinalIgnoreCase));
            string Cell(int unit, int row) =>
                source.SiteOffCentre(unit) is { } site
                    ? along(site).ToString(CultureInfo.InvariantCulture)
                    : cells[index][row].ToString();
            cells[index] = TextColumn.Of(units.Select(Cell));
        }

        Move(source.Frame.Coordinates!.Columns[0], site => site.X);
        Move(source.Frame.Coordinates.Columns[1], site => site.Y);
        return cells;
    }

    // The frame's columns, then ours. One of the frame's that has the name of one of ours is renamed, unless the two
    // agree.
    private static OutputTable Join(StudyRun run, ImmutableArray<int> units, List<OutputColumn> ours)
    {
        var cells = CellsAtSites(run.Source, units);
        var columns = new List<OutputColumn>();
        for (var index = 0; index < cells.Length; index++)
        {
            var (header, own) = (run.Source.Columns[index], cells[index]);
            var name = header;
            if (
                ours.FindIndex(column => column.Name.Equals(header, StringComparison.OrdinalIgnoreCase))
                is >= 0
                    and var clash
            )
            {
                if (
                    clash > 1
                    && ours[clash].Name == header
                    && Enumerable.Range(0, own.Count).All(row => own[row].SequenceEqual(ours[clash][row]))
                )
                {
                    ours.RemoveAt(clash);
                }
                else if (header == run.Source.IdName)
                {
                    throw new InputException(
                        $"the id column cannot be named '{header}', since the sample has a column of "
                            + "that name. Rename it."
                    );
                }
                else
                {
                    do
                    {
                        name = "frame_" + name;
                    } while (run.Frame.Has(name));
                    run.Diagnostics.Warn(
                        $"the frame's column '{header}' is written as '{name}', since the sample has "
                            + "a column of that name."
                    );
                }
            }

            var numeric = header != run.Source.IdName && ArePlainNumbers(own);
            columns.Add(OutputColumn.Text(name, units.Length, row => own[row].ToString(), numeric));
        }

        return new([.. columns, .. ours], run.Frame.Coordinates) { IdColumn = run.Source.IdName };
    }

    private static bool ArePlainNumbers(TextColumn cells)
    {
        for (var row = 0; row < cells.Count; row++)
        {
            if (!IsPlainNumber(cells[row]))
            {
                return false;
            }
        }

        return true;
    }

    // A code such as 007, or one too long for a double, must stay text in a typed format.
    private static bool IsPlainNumber(ReadOnlySpan<char> cell) =>
        cell.IsEmpty
        || (
            cell is not (['0', >= '0' and <= '9', ..] or ['+', ..])
            && !(cell.Length > 15 && !cell.ContainsAnyExceptInRange('0', '9'))
            && Cells.TryNumber(cell, out var value)
            && !double.IsNaN(value)
        );
}
