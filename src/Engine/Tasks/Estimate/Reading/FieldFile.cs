using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>A file of field values, joined to the frame on the id.</summary>
internal sealed class FieldFile
{
    private const int MostMatchesNamed = 3;
    private const int MostCompared = 100_000;

    private readonly StudyRun _run;
    private readonly Sample _sample;
    private readonly HashSet<int> _reserve;
    private readonly Dictionary<int, int> _rowOfUnit = [];
    private readonly Dictionary<int, List<int>> _furtherRows = [];

    public FieldFile(StudyRun run, Sample sample, IEnumerable<int> reserve, TableSection file)
    {
        _run = run;
        _sample = sample;
        _reserve = [.. reserve];
        Name = file.Name;
        Columns = new(run.Open(file), file.Name, file.Id ?? run.Source.IdName, [], IsUnneeded, run.Diagnostics);
        var ids = SampleFile.IdColumn(run, Columns, file);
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
                _furtherRows.TryAdd(unit, []);
                _furtherRows[unit].Add(row);
            }
        }

        ReportStrangers(ids, strangers);
    }

    public string Name { get; }

    public TableColumns Columns { get; }

    /// <summary>Whether the rows are those of a further stage, so that a unit has several.</summary>
    public bool HasRowsWithinUnits { get; init; }

    /// <summary>The frame's units that have a row.</summary>
    public IEnumerable<int> Units => _rowOfUnit.Keys;

    /// <summary>
    /// A sentence, with a space before it, on ids of the file that seem meant for sampled units; otherwise empty.
    /// </summary>
    public string LikelyMatches { get; private set; } = "";

    public bool Has(string column) => Columns.IndexOf(column) >= 0;

    /// <summary>The first row of each unit, or −1.</summary>
    public int[] RowsOf(IEnumerable<int> units) => [.. units.Select(unit => _rowOfUnit.GetValueOrDefault(unit, -1))];

    public IEnumerable<int> AllRowsOf(int unit) =>
        _rowOfUnit.TryGetValue(unit, out var first) ? [first, .. _furtherRows.GetValueOrDefault(unit) ?? []] : [];

    /// <summary>A column in some rows.</summary>
    public FieldColumn Column(string name, int[] rows)
    {
        if (!Has(name))
        {
            throw Columns.Lacks(name);
        }

        if (!HasRowsWithinUnits)
        {
            RefuseRepeats(name);
        }

        return FieldColumn.Of(Columns, name, rows, Name);
    }

    /// <summary>Those of some units that have a value of a variable.</summary>
    public List<int> Measured(IEnumerable<int> units, EstimateSection section) =>
        Having(units, rows => section.HasValue(name => Column(name, rows)));

    /// <summary>Those of some units that have a status, or a count of what was listed in them.</summary>
    public List<int> WithStatus(IEnumerable<int> units, EstimateSection section) => Having(units, rows =>
        {
            var names = new[] { section.Status?.Column, section.Listed?.Count }.OfType<string>().Where(Has);
            var columns = names.Select(name => Column(name, rows)).ToList();
            return row => columns.Exists(column => !MissingCodes.None.IsMissing(column, row));
        });

    private List<int> Having(IEnumerable<int> units, Func<int[], Func<int, bool>> testOf)
    {
        var rows = units.SelectMany(AllRowsOf, (unit, row) => (Unit: unit, Row: row)).ToList();
        var test = testOf([.. rows.Select(entry => entry.Row)]);
        return [.. rows.Where((_, place) => test(place)).Select(entry => entry.Unit).Distinct()];
    }

    // A unit drawn twice has two rows in sample.csv, so a repeated id is a mistake only if the values differ.
    private void RefuseRepeats(string column)
    {
        foreach (var (unit, further) in _furtherRows)
        {
            var (cells, first) = (Columns.Text(column), _rowOfUnit[unit]);
            if (further.FindAll(again => !cells[first].SequenceEqual(cells[again])) is [var differing, ..])
            {
                throw new InputException(
                    $"this row repeats the id at {Columns.Locate(first)} with another value of '{column}'. If the rows are "
                        + "units drawn within it, such as the households of a village, name the column with the number "
                        + "listed there, as in `listed: COLUMN`. If one is a mistake, keep the other.",
                    Columns.Locate(differing)
                );
            }
        }
    }

    private bool IsSampled(int unit) => _sample.Units.BinarySearch(unit) >= 0 || _reserve.Contains(unit);

    // Laboratories put headings and notes between their rows. In a row of another width, the id may have moved.
    private bool IsUnneeded(MisshapenRowException row)
    {
        if (row.Cells.Select(_run.Source.Find).Any(IsSampled))
        {
            return false;
        }

        _run.Diagnostics.Warn(
            $"{Name} has rows that are not as wide as its header and name no sampled unit. Those are not used."
        );
        return true;
    }

    private void ReportStrangers(TextColumn ids, List<int> rows)
    {
        if (rows.FirstOrDefault(row => ids[row].IsEmpty, -1) is >= 0 and var blank)
        {
            var count = rows.RemoveAll(row => ids[row].IsEmpty);
            var others = count > 1 ? $", nor are {count - 1} more without one" : "";
            _run.Diagnostics.Warn($"{Columns.Locate(blank)}: this row has no id, so it is not used{others}.");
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
            $"{Name} has ids that are not in the frame, such as '{ids[rows[0]]}', in {rows.Count} of its rows. "
                + $"Those are not used. Ids are text, and must match to the letter.{LikelyMatches}"
        );
    }
}
