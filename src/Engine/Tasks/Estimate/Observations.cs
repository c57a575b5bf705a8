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
    private const int MostMatchesNamed = 3;
    private const int MostCompared = 100_000;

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

        var table = run.Open(file);
        var idName = file.Id ?? run.Source.IdName;
        _columns = new(table, file.Name, idName, [], IsUnneeded, run.Diagnostics);
        var ids = SampleFile.IdColumn(run, _columns, file);
        List<int> strangers = [];
        for (var row = 0; row < ids.Count; row++)
        {
            var unit = run.Source.Find(ids[row].ToString());
            if (unit < 0)
            {
                strangers.Add(row);
            }
            else if (!_rowOfUnit.TryAdd(unit, row) && IsSampled(unit))
            {
                Repeated.Add((_rowOfUnit[unit], row));
            }
        }

        ReportStrangers(ids, strangers);
    }

    /// <summary>
    /// A sentence, with a space before it, on ids of the file that seem meant for sampled units; otherwise empty.
    /// </summary>
    public string LikelyMatches { get; private set; } = "";

    // A unit drawn twice has two rows in sample.csv, so a repeated id is a mistake only if the values differ.
    private List<(int First, int Again)> Repeated { get; } = [];

    /// <summary>The cell of each row of the sample. It is empty where the file has no row for the unit.</summary>
    public Observation[] Cells(string variable)
    {
        if (_columns is not null)
        {
            var cells = _columns.IndexOf(variable) >= 0 ? _columns.Text(variable) : throw _columns.Lacks(variable);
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
        if (_columns is null)
        {
            var column = _run.Frame.NumbersOrMissing(variable);
            return [.. _sample.Units.Select(unit => column[unit])];
        }

        // The file's format reads the numbers, since only it can tell when 1.234 is ambiguous.
        return _columns.Numbers(variable, [.. _sample.Units.Select(unit => _rowOfUnit.GetValueOrDefault(unit, -1))]);
    }

    /// <summary>The numbers of a column whose cells are like 12% or 1.2 mg/kg; null if they are labels.</summary>
    public double[]? Quantities(string variable, Observation[] cells) =>
        QuantityColumn.Read(variable, cells, _run.Diagnostics);

    /// <summary>Warns of labels among the cells that split what seems to be one group.</summary>
    public void CheckLabels(string variable, Observation[] cells) =>
        LabelCheck.Run(
            variable,
            TextColumn.Of(cells.Select(cell => cell.Text)),
            row => cells[row].Place,
            _run.Diagnostics
        );

    private bool IsSampled(int unit) => _sample.Units.BinarySearch(unit) >= 0;

    // Laboratories put headings and notes between their rows. In a row of another width, the id may have moved.
    private bool IsUnneeded(MisshapenRowException row)
    {
        if (row.Cells.Select(_run.Source.Find).Any(IsSampled))
        {
            return false;
        }

        _run.Diagnostics.Warn(
            $"{_file!.Name} has rows that are not as wide as its header and name no sampled unit. Those are not used."
        );
        return true;
    }

    private void ReportStrangers(TextColumn ids, List<int> rows)
    {
        if (rows.FirstOrDefault(row => ids[row].IsEmpty, -1) is >= 0 and var blank)
        {
            var count = rows.RemoveAll(row => ids[row].IsEmpty);
            var others = count > 1 ? $", nor are {count - 1} more without one" : "";
            _run.Diagnostics.Warn($"{_columns!.Locate(blank)}: this row has no id, so it is not used{others}.");
        }

        if (rows.Count == 0)
        {
            return;
        }

        // A config is checked before there is a sample.
        var units =
            _sample.Count > 0
                ? _sample.Units.AsEnumerable()
                : Enumerable.Range(0, Math.Min(_run.Frame.Count, MostCompared));
        var unmatched = new LikelyIds(units.Where(unit => !_rowOfUnit.ContainsKey(unit)).Select(_run.Frame.Id));
        var matches = rows.Select(row => ids[row].ToString())
            .Distinct()
            .Select(id => (Typed: id, Meant: unmatched.Meant(id)))
            .Where(match => match.Meant is not null)
            .Select(match => $"'{match.Typed}' for '{match.Meant}'")
            .ToList();
        if (matches.Count > 0)
        {
            var more =
                matches.Count > MostMatchesNamed ? $", and {matches.Count - MostMatchesNamed} more like them" : "";
            LikelyMatches = $" The file seems to have {string.Join(", ", matches.Take(MostMatchesNamed))}{more}.";
        }

        _run.Diagnostics.Warn(
            $"{_file!.Name} has ids that are not in the frame, such as '{ids[rows[0]]}', in {rows.Count} of its rows. "
                + $"Those are not used. Ids are text, and must match to the letter.{LikelyMatches}"
        );
    }
}
