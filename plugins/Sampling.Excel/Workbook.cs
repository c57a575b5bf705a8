using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Sampling.Excel;

/// <summary>
/// An Excel workbook. Formulas give the values that were saved with them, and an error value counts as missing.
/// </summary>
[Component("xlsx", Aliases = ["xlsm", "xls", "excel"])]
public sealed class Workbook(Workbook.Options options) : IFileFormat, IWritableFormat
{
    private const int RowsJudged = 100;

    // The reader asks for Windows-1252 whatever the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="Sheet">
    /// The sheet's name, or its number from 1. By default the first that is visible and not empty.
    /// </param>
    /// <param name="Skip">The number of rows before the header. By default title rows are detected.</param>
    /// <param name="Header">
    /// Whether the sheet has a header. Without one, the columns are <c>column_1</c>, <c>column_2</c> and so on.
    /// </param>
    /// <param name="Decimal">
    /// The decimal mark of numbers in text cells: <c>point</c> or <c>comma</c>. By default each column's cells tell.
    /// </param>
    /// <param name="ExactCells">
    /// Whether 1904 dates and times of day are read as they are shown, and codes such as 12E3, long numbers and control
    /// characters are written unchanged.
    /// </param>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Naming",
        "CA1720",
        Justification = "The config key is `decimal`."
    )]
    public sealed record Options(
        string? Sheet = null,
        [Range(0, int.MaxValue)] int? Skip = null,
        bool Header = true,
        string? Decimal = null,
        [Formerly("false")] bool ExactCells = true
    ) : IValidatableObject
    {
        internal char? DecimalMark => NumberText.MarkNamed(Decimal);

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Decimal is not null && DecimalMark is null
                ? [new($"`decimal` must be point or comma, but is '{Decimal}'.", [nameof(Decimal)])]
                : [];
    }

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            var file = new WorkbookFile(path);
            var name = Path.GetFileName(path);
            var sheet = new Sheet(file, ChooseSheet(file, name, diagnostics), new(options.ExactCells, file.Missed1904));
            var first = sheet.Rows(options.Skip ?? 0, width: null).Take(RowsJudged).ToList();
            if (first.Count == 0)
            {
                throw new InputException("the sheet has no rows to read.");
            }

            if (!options.Header)
            {
                var width = first.Max(row => Sheet.Reach(row.Cells));
                return new Table(
                    sheet,
                    first[0].Line - 1,
                    [.. Enumerable.Range(0, width).Select(Unnamed)],
                    options.DecimalMark
                );
            }

            var at = options.Skip is null ? HeaderAt(first.ConvertAll(row => row.Cells)) : 0;
            var line = first[at].Line;
            if (at > 0)
            {
                diagnostics.Warn(
                    $"row {line} of {name} is taken as the header, and the text above it as "
                        + "a title. `skip` sets another row."
                );
            }

            var texts = first[at..].ConvertAll(row => Array.ConvertAll(row.Cells, RecordReader.Format));
            HeaderRow.WarnIfData(texts[0], texts[1..], $"{name}:{line}", diagnostics);
            WarnOfMergedRows(sheet.FirstMergeBelow(line), texts[0], name, diagnostics);
            var header = texts[0].Take(Sheet.Reach(first[at].Cells));
            return new Table(
                sheet,
                line,
                [.. header.Select((text, index) => text == "" ? Unnamed(index) : text)],
                options.DecimalMark
            );
        });

    public void Write(Stream stream, OutputTable table) =>
        WorkbookWriter.Write(stream, table, options.Sheet ?? "sample", options.ExactCells);

    private static string Unnamed(int column) => $"column_{column + 1}";

    // A title is narrower than the table under it.
    private static int HeaderAt(List<object?[]> rows)
    {
        var reach = rows.Select(Sheet.Reach).Order().ElementAt(rows.Count / 2);
        var filled = rows.Select(Sheet.Filled).Order().ElementAt(rows.Count / 2);
        return rows.Count > 2
            ? Math.Max(0, rows.FindIndex(row => Sheet.Reach(row) >= reach && 2 * Sheet.Filled(row) > filled))
            : 0;
    }

    private static void WarnOfMergedRows(CellRange? merged, string[] header, string file, IDiagnostics diagnostics)
    {
        if (merged is not null && merged.FromColumn < header.Length)
        {
            diagnostics.Warn(
                $"{file}:{merged.FromRow + 1}: cells of column '{header[merged.FromColumn]}' are merged over several "
                    + "rows. Only the first row has the value, and the others are empty. Unmerge and fill them if they are used."
            );
        }
    }

    private int ChooseSheet(WorkbookFile file, string name, IDiagnostics diagnostics)
    {
        using var reader = file.Open();
        var sheets = new List<(string Name, bool HasData)>();
        do
        {
            sheets.Add((reader.Name ?? "", reader.FieldCount > 0 && reader.VisibleState is null or "visible"));
        } while (reader.NextResult());

        if (options.Sheet is { } wanted)
        {
            return sheets.FindIndex(sheet => sheet.Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase))
                    is >= 0
                        and var named
                    ? named
                : int.TryParse(wanted, CultureInfo.InvariantCulture, out var number)
                && number >= 1
                && number <= sheets.Count
                    ? number - 1
                : throw new InputException(
                    $"the workbook has no sheet '{wanted}'. "
                        + $"{Spelling.Suggest(wanted, sheets.Select(sheet => sheet.Name))}"
                );
        }

        var first = Math.Max(0, sheets.FindIndex(sheet => sheet.HasData));
        if (sheets.Count(sheet => sheet.HasData) > 1)
        {
            diagnostics.Warn($"{name} has several sheets, and '{sheets[first].Name}' is read. Choose with `sheet`.");
        }

        return first;
    }

    private sealed class Table(Sheet sheet, int linesBefore, string[] names, char? givenMark) : ITable
    {
        // This takes a pass, which only a sheet with numbers in text cells pays for.
        private readonly Lazy<char?[]> _marks = new(() =>
            RecordReader.Reading(() => sheet.DecimalMarks(linesBefore, names.Length))
        );

        public IReadOnlyList<string> Columns => names;

        public IRowReader Read(IReadOnlyList<int> columns) =>
            new SheetReader(sheet.Rows(linesBefore, names.Length), names, column => givenMark ?? _marks.Value[column]);
    }
}
