using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Sampling.Excel;

/// <summary>
/// An Excel workbook. Formulas give the values that were saved with them, and an error value counts as missing.
/// </summary>
[Component("xlsx", Aliases = ["xlsm", "xls", "excel"])]
public sealed class Workbook(Workbook.Options options) : IFileFormat, IWritableFormat
{
    private const int RowsJudged = 100,
        LargestRatio = 200;
    private const long AlwaysAllowed = 64 << 20;

    // The reader asks for Windows-1252 whatever the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="Sheet">
    /// The sheet's name, or its number from 1. By default the first that is visible and not empty.
    /// </param>
    /// <param name="Skip">The number of rows before the header. By default title rows are detected.</param>
    public sealed record Options(string? Sheet = null, [Range(0, int.MaxValue)] int? Skip = null);

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            CheckUnpackedSize(path);
            var sheet = ChooseSheet(path, diagnostics);
            var first = Rows(path, sheet, options.Skip ?? 0, width: null).Take(RowsJudged).ToList();
            if (first.Count == 0)
            {
                throw new InputException("the sheet has no rows to read.");
            }

            // A title is narrower than the table under it.
            var reach = first.Select(row => Reach(row.Cells)).Order().ElementAt(first.Count / 2);
            var filled = first.Select(row => Filled(row.Cells)).Order().ElementAt(first.Count / 2);
            var at =
                options.Skip is null && first.Count > 2
                    ? Math.Max(0, first.FindIndex(row => Reach(row.Cells) >= reach && 2 * Filled(row.Cells) > filled))
                    : 0;
            var (line, header) = first[at];
            if (at > 0)
            {
                diagnostics.Warn(
                    $"row {line} of {Path.GetFileName(path)} is taken as the header, and the text above it as "
                        + "a title. `skip` sets another row."
                );
            }

            return new Table(
                path,
                sheet,
                line,
                [
                    .. header
                        .Take(Reach(header))
                        .Select(
                            (cell, index) =>
                                RecordReader.Format(cell) is not "" and var name ? name : $"column_{index + 1}"
                        ),
                ]
            );
        });

    public void Write(Stream stream, OutputTable table) =>
        WorkbookWriter.Write(stream, table, options.Sheet ?? "sample");

    private static bool IsBlank(object? cell) =>
        cell is null || (cell is string text && string.IsNullOrWhiteSpace(text));

    private static int Reach(object?[] cells) => Array.FindLastIndex(cells, cell => !IsBlank(cell)) + 1;

    private static int Filled(object?[] cells) => cells.Count(cell => !IsBlank(cell));

    private static IExcelDataReader Reader(string path) =>
        ExcelReaderFactory.CreateReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

    private static void CheckUnpackedSize(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (file.ReadByte() == 'P' && file.ReadByte() == 'K')
        {
            using var archive = new ZipArchive(file);
            if (
                archive.Entries.Sum(entry => (double)entry.Length) > Math.Max(AlwaysAllowed, LargestRatio * file.Length)
            )
            {
                throw new InputException(
                    $"the workbook unpacks to over {AlwaysAllowed >> 20} MB and over {LargestRatio} times its "
                        + "size, which is the limit. If it is sound, save it as CSV."
                );
            }
        }
    }

    private static IEnumerable<(int Line, object?[] Cells)> Rows(string path, int sheet, int skip, int? width)
    {
        using var reader = Reader(path);
        for (; sheet > 0; sheet--)
        {
            reader.NextResult();
        }

        for (var line = 1; reader.Read(); line++)
        {
            var cells = new object?[width ?? reader.FieldCount];
            for (var column = 0; column < Math.Min(cells.Length, reader.FieldCount); column++)
            {
                cells[column] = Cell(reader, column);
            }

            if (line > skip && Reach(cells) > 0)
            {
                yield return (line, cells);
            }
        }
    }

    // A whole number formatted as 000 is a code, and keeps the zeros that the user sees.
    private static object? Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number
                when double.IsInteger(number)
                    && reader.GetNumberFormatString(column) is ['0', '0', ..] zeros
                    && !zeros.AsSpan().ContainsAnyExcept('0') => number.ToString(zeros, CultureInfo.InvariantCulture),
            var value => value,
        };

    private int ChooseSheet(string path, IDiagnostics diagnostics)
    {
        using var reader = Reader(path);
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
            diagnostics.Warn(
                $"{Path.GetFileName(path)} has several sheets, and '{sheets[first].Name}' is read. Choose with `sheet`."
            );
        }

        return first;
    }

    private sealed class Table(string path, int sheet, int headerLine, string[] names) : ITable
    {
        public IReadOnlyList<string> Columns => names;

        public IRowReader Read(IReadOnlyList<int> columns) =>
            new RecordReader(Rows(path, sheet, headerLine, names.Length));
    }
}
