using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The columns of a sample's rows: those of a file from the field, with the frame's own behind them.</summary>
/// <param name="source">The frame.</param>
/// <param name="units">The unit of each row.</param>
/// <param name="file">The file from the field, if there is one.</param>
/// <param name="fileRows">Its row for each of the sample's, or −1.</param>
/// <param name="codes">The codes for a missing value, which hold for what was observed and not for a frame.</param>
internal sealed class Observations(
    StudyFrame source,
    ImmutableArray<int> units,
    FieldFile? file,
    int[]? fileRows,
    MissingCodes codes
)
{
    private readonly Dictionary<(string Name, bool IsOfFile), FieldColumn> _columns = [];

    public int Count => units.Length;

    public FieldFile? File => file;

    /// <summary>Whether the "frame" is a survey's own file, whose rows are the sample's in order.</summary>
    public bool IsSurvey { get; init; }

    /// <summary>The same columns as a frame of the sample's rows, for a plugin to read.</summary>
    public Frame AsFrame =>
        field ??= new(new Source(this, source.Frame), source.Frame.IdColumn, source.Frame.Coordinates);

    public string IdOf(int row) => source.Frame.Id(units[row]);

    /// <summary>A variable. With a file from the field it must be there, since the frame's namesake may be an old value.</summary>
    public FieldColumn Measured(string name) => Column(name, isOfFile: file is not null);

    /// <summary>A column that may have been noted in the field, and is otherwise the frame's.</summary>
    public FieldColumn Noted(string name) =>
        Column(name, file is not null && (file.Has(name) || !source.Frame.Has(name)));

    /// <summary>A column of the frame, or else of the file.</summary>
    public FieldColumn Known(string name) => Column(name, IsOnlyInFile(name));

    /// <summary>A column that the config does not name, in which the rows of a repeated id need not agree.</summary>
    public FieldColumn Unchecked(string name) =>
        file is null ? Known(name) : FieldColumn.Of(file.Columns, name, fileRows, file.Name);

    /// <summary>The codes that hold for a column of <see cref="Known"/>.</summary>
    public MissingCodes CodesOf(string name) => IsSurvey || IsOnlyInFile(name) ? codes : MissingCodes.None;

    /// <summary>Reads the columns that will be wanted, in one pass over each file.</summary>
    public static void ReadAhead(
        StudyFrame source,
        FieldFile? file,
        EstimateSection section,
        IEnumerable<string> numeric
    )
    {
        List<string> labels = [.. section.LabelColumns];
        file?.Columns.ReadAhead(section.MeasuredColumns, labels);
        source.File?.ReadAhead(numeric.Concat(file is null ? section.MeasuredColumns : []), labels);
    }

    public bool IsOnlyInFile(string name) => file is not null && !source.Frame.Has(name);

    private FieldColumn Column(string name, bool isOfFile)
    {
        if (!_columns.TryGetValue((name, isOfFile), out var column))
        {
            _columns[(name, isOfFile)] = column = isOfFile ? file!.Column(name, fileRows!) : OfFrame(name);
        }

        return column;
    }

    private FieldColumn OfFrame(string name)
    {
        if (source.File?.IndexOf(name) >= 0)
        {
            return FieldColumn.Of(source.File, name, IsSurvey ? null : [.. units.Select(source.RowOf)], null);
        }

        var suggestion = Spelling.Suggest(name, source.Columns);
        return source.Frame.Has(name)
            ? FieldColumn.Of(source.Frame, name, units)
            : throw new InputException(
                IsSurvey
                    ? $"the survey has no column '{name}'. {suggestion}"
                    : $"the frame has no column '{name}'. {suggestion} Field values can come from a file under `observations`."
            );
    }

    private string Locate(int row) =>
        fileRows?[row] is >= 0 and var line ? file!.Columns.Locate(line) : source.Frame.Locate(units[row]);

    private sealed class Source(Observations observations, Frame frame) : ColumnSource
    {
        public override int Count => observations.Count;

        public override IReadOnlyList<string> Names { get; } =
        [.. frame.Columns, .. observations.File?.Columns.Names.Where(name => !frame.Has(name)) ?? []];

        public override string Locate(int unit) => observations.Locate(unit);

        public override ImmutableArray<double> Numbers(string column)
        {
            var (cells, missing) = (observations.Known(column), observations.CodesOf(column));
            return cells.Numbers(row => !missing.IsMissing(cells, row)).Freeze();
        }

        public override TextColumn Text(string column)
        {
            var (cells, missing) = (observations.Known(column).Text, observations.CodesOf(column));
            var kept = new TextColumn.Builder();
            for (var row = 0; row < cells.Count; row++)
            {
                kept.Add(column != frame.IdColumn && missing.IsCode(cells[row]) ? [] : cells[row]);
            }

            return kept.Build();
        }
    }
}
