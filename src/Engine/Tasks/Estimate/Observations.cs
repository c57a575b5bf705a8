using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>One observed cell of a sampled unit.</summary>
internal sealed record Observation(string Text, string? Place);

/// <summary>The field values of a sample: a file joined on the id, with the frame's own columns behind it.</summary>
internal sealed class Observations
{
    private readonly StudyRun _run;
    private readonly Sample _sample;
    private readonly TableSection? _file;
    private readonly TableColumns? _columns;
    private readonly Dictionary<int, int> _rowOfUnit = [];

    public Observations(StudyRun run, Sample sample, TableSection? file)
    {
        (_run, _sample, _file) = (run, sample, file);
        if (file is null)
        {
            return;
        }

        _columns = new(run.Open(file), file.Name, run.Source.IdName, []);
        var ids = SampleFile.IdColumn(run, _columns, file);
        var strangers = new List<string>();
        for (var row = 0; row < ids.Count; row++)
        {
            var unit = run.Source.Find(ids[row].ToString());
            if (unit < 0)
            {
                strangers.Add(ids[row].ToString());
            }
            else if (!_rowOfUnit.TryAdd(unit, row) && sample.Units.BinarySearch(unit) >= 0)
            {
                Repeated.Add((_rowOfUnit[unit], row));
            }
        }

        if (strangers.Count > 0)
        {
            run.Diagnostics.Warn(
                $"{file.Name} has ids that are not in the frame, such as '{strangers[0]}', in {strangers.Count} of its rows. Those are not used. Ids are text, and must match to the letter."
            );
        }
    }

    // A unit drawn twice has two rows in sample.csv, so a repeated id is a mistake only if the values differ.
    private List<(int First, int Again)> Repeated { get; } = [];

    /// <summary>The cell of each row of the sample. It is empty where the file has no row for the unit.</summary>
    public Observation[] Cells(string variable)
    {
        if (_columns is not null)
        {
            var cells =
                _columns.IndexOf(variable) >= 0
                    ? _columns.Text(variable)
                    : throw new InputException(
                        $"{_file!.Name} has no column '{variable}'. {Spelling.Suggest(variable, _columns.Names)}"
                    );
            foreach (var (first, again) in Repeated.Where(rows => !cells[rows.First].SequenceEqual(cells[rows.Again])))
            {
                throw new InputException(
                    $"this row repeats the id at {_columns.Locate(first)} with another value of '{variable}'. Keep one.",
                    _columns.Locate(again)
                );
            }

            return
            [
                .. _sample.Units.Select(unit =>
                    _rowOfUnit.TryGetValue(unit, out var row)
                        ? new Observation(cells[row].ToString(), _columns.Locate(row))
                        : new("", _file!.Name)
                ),
            ];
        }

        var names = _run.Source.Columns.ToList();
        var index = names.Contains(variable)
            ? names.IndexOf(variable)
            : names.FindIndex(name => name.Equals(variable, StringComparison.OrdinalIgnoreCase));
        return index < 0
            ? throw new InputException(
                $"the frame has no column '{variable}'. {Spelling.Suggest(variable, names)} Field values can come from a file under `observations`."
            )
            :
            [
                .. _run
                    .Source.Rows(_sample.Units)
                    .Select((cells, row) => new Observation(cells[index], _run.Frame.Locate(_sample.Units[row]))),
            ];
    }

    /// <summary>The value of each row of the sample, or NaN where there is none.</summary>
    public double[] Numbers(string variable)
    {
        // The file's format reads the numbers, since only it can tell when 1.234 is ambiguous.
        var column = _columns?.Numbers(variable) ?? _run.Frame.NumbersOrMissing(variable);
        return
        [
            .. _sample.Units.Select(unit =>
                _columns is null ? column[unit]
                : _rowOfUnit.TryGetValue(unit, out var row) ? column[row]
                : double.NaN
            ),
        ];
    }
}
