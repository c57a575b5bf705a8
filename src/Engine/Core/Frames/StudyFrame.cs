using System.Globalization;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Frames;

/// <summary>
/// A study's frame, with what the tasks need beyond the contract: units by id, and whole rows as typed.
/// </summary>
internal sealed partial class StudyFrame
{
    private const string DefaultId = "unit";

    private readonly Func<IReadOnlyList<int>, TextColumn[]> _rows;
    private readonly Lazy<IdIndex> _index;

    /// <summary>Wraps a frame that the caller built in memory.</summary>
    public StudyFrame(Frame frame)
        : this(frame, frame.IdColumn ?? FreeName(frame.Columns), null)
    {
        Report(IdFaults(), null);
    }

    private StudyFrame(Frame frame, string idName, Func<IReadOnlyList<int>, TextColumn[]>? rows)
    {
        (Frame, IdName) = (frame, idName);
        Columns = frame.Columns.Contains(idName) ? frame.Columns : [idName, .. frame.Columns];
        _rows = rows ?? RowsInMemory;
        _index = new(() =>
            new(
                frame.IdColumn is null
                    ? TextColumn.Of(Enumerable.Range(0, frame.Count).Select(frame.Id))
                    : frame.Text(frame.IdColumn)
            )
        );
    }

    public Frame Frame { get; }

    /// <summary>The header of the ids in files.</summary>
    public string IdName { get; }

    /// <summary>The headers of <see cref="Rows"/>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The names that a config may use as columns.</summary>
    public static IReadOnlyList<string> Names(FrameSection section, ITable? table) =>
        [.. new ColumnNames(table?.Columns ?? []).All, .. section.Id is null ? new[] { DefaultId } : []];

    /// <param name="section">What the config says of the frame.</param>
    /// <param name="table">Its opened file, or null for a bare list.</param>
    /// <param name="wanted">The columns that the tasks will use.</param>
    /// <param name="diagnostics">Takes warnings of what the file holds.</param>
    /// <param name="note">Takes the faults of rows, cells and ids, if the caller means to go on in spite of them.</param>
    public static StudyFrame Load(
        FrameSection section,
        ITable? table,
        IEnumerable<ColumnUse> wanted,
        IDiagnostics? diagnostics = null,
        Action<List<Problem>>? note = null
    )
    {
        var coordinates = section.Extent == Extent.Features ? section.Coordinates?.Build() ?? table?.Coordinates : null;
        var file = table is null
            ? null
            : TableColumns.OfUnits(
                table,
                FilePaths.Shown(section.Path!),
                section.Id ?? DefaultId,
                [.. wanted, .. coordinates?.Columns.Select(name => new ColumnUse(name, false, null)) ?? []],
                diagnostics ?? IDiagnostics.None
            );
        if (file is { Count: 0, Faults: [] })
        {
            throw new InputException("the file has a header but no units.", FilePaths.Shown(section.Path!));
        }

        // A file's own column `unit` serves as the id if it can.
        var id = section.Id
            ?? (
                file?.IndexOf(DefaultId) >= 0
                && new IdIndex(file.Text(DefaultId)) is { Repeats: 0 } index
                && index.Find("") < 0
                    ? DefaultId
                    : null
            );
        var numbering = id is null ? FreeName(file?.Names ?? []) : null;
        var order =
            section.Sort is { Count: > 0 } && file is not null ? ArrangedColumns.Sort(file, section.Sort) : null;
        var columns = new ArrangedColumns(file, file?.Count ?? section.Units!.Value, order, numbering);
        var frame = new Frame(columns, id ?? (order is null ? null : numbering), coordinates);
        var loaded = new StudyFrame(frame, frame.IdColumn ?? numbering!, columns.Rows) { Order = order, File = file };
        Report([.. file?.Faults ?? [], .. section.Id is null ? [] : loaded.IdFaults()], note);
        return loaded;
    }

    /// <summary>
    /// The unit with an id as a file gives it, or −1. An id that we guarded against spreadsheets is found too.
    /// </summary>
    public int Find(string id)
    {
        if (Frame is { IdColumn: null, IsSubset: false })
        {
            return
                int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                && number <= Frame.Count
                ? number - 1
                : -1;
        }

        return _index.Value.Find(CsvWriter.Unguard(id)) is >= 0 and var unit ? unit : _index.Value.Find(id);
    }

    /// <summary>
    /// Each of <see cref="Columns"/> for the given units, as typed. It takes a pass over the file.
    /// </summary>
    public TextColumn[] Rows(IReadOnlyList<int> units) => _rows(units);

    /// <summary>The ids of the given units, as a column of an output.</summary>
    public OutputColumn Ids(IReadOnlyList<int> units) =>
        OutputColumn.Text(IdName, units.Count, row => Frame.Id(units[row]));

    /// <summary>The ids of all units, as a column of an output.</summary>
    public OutputColumn Ids() => OutputColumn.Text(IdName, Frame.Count, Frame.Id);

    public static string FreeName(IReadOnlyList<string> taken)
    {
        var name = DefaultId;
        while (taken.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            name += "_number";
        }

        return name;
    }

    private static void Report(List<Problem> faults, Action<List<Problem>>? note)
    {
        if (faults.Count > 0 && note is null)
        {
            throw new InputException(faults);
        }

        note?.Invoke(faults);
    }

    private TextColumn[] RowsInMemory(IReadOnlyList<int> units)
    {
        TextColumn Cells(string name) =>
            name == IdName ? TextColumn.Of(units.Select(Frame.Id)) : Frame.Text(name).Take([.. units]);
        return [.. Columns.Select(Cells)];
    }

    private List<Problem> IdFaults()
    {
        const int MostNamed = 10;
        if (Frame.IdColumn is null || IdIndex.Ascend(Frame.Text(Frame.IdColumn)))
        {
            return [];
        }

        var (ids, index) = (Frame.Text(Frame.IdColumn), _index.Value);
        if (index.Repeats == 0 && index.Find("") < 0)
        {
            return [];
        }

        var faulty = Enumerable
            .Range(0, ids.Count)
            .Where(unit => ids[unit].IsEmpty || index.Find(ids[unit]) != unit)
            .ToList();
        string Fault(int unit) =>
            ids[unit].IsEmpty
                ? $"this unit has no id in column '{IdName}'. Give every unit one."
                : $"duplicate id '{ids[unit]}' in column '{IdName}': it is also at {Frame.Locate(index.Find(ids[unit]))}. Ids must be unique.";
        List<Problem> faults = [.. faulty.Take(MostNamed).Select(unit => new Problem(Fault(unit), Frame.Locate(unit)))];
        if (faulty.Count > MostNamed)
        {
            var more = Rounding.Count(faulty.Count - MostNamed);
            faults.Add(
                new($"from here on, {more} more rows repeat an id or lack one.", Frame.Locate(faulty[MostNamed]))
            );
        }

        return faults;
    }
}
