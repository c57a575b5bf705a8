using System.IO.Compression;
using System.Text.RegularExpressions;
using SpreadCheetah;

namespace Sampling.Excel;

/// <summary>
/// Writes a table as a workbook of one sheet. Text goes into text cells, which a spreadsheet never evaluates.
/// </summary>
internal static partial class WorkbookWriter
{
    private const int MostRows = 1_048_575,
        MostColumns = 16_384,
        LongestCell = 32_767;

    public static void Write(Stream stream, OutputTable table, string sheet, bool exact)
    {
        if (table.Rows > MostRows || table.Columns.Count > MostColumns)
        {
            throw new InputException(
                $"a sheet holds at most {MostRows} rows and {MostColumns} columns. Take xlsx out of `formats`."
            );
        }

        if (
            sheet.Length is 0 or > 31
            || sheet.Any(letter => @"/\*?[]:'".Contains(letter) || letter is < ' ' or >= '\uFFFE')
        )
        {
            throw new InputException($"'{sheet}' cannot name a sheet. Use up to 31 letters, digits and spaces.");
        }

        using var draft = new MemoryStream();
        Fill(draft, exact ? new([.. table.KeepingCodes().Columns.Select(Escaped)]) : table, sheet)
            .GetAwaiter()
            .GetResult();

        // The archive is packed again without the time of day, so that the same sample gives the same bytes.
        using var source = new ZipArchive(draft, ZipArchiveMode.Read, leaveOpen: true);
        using var target = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var entry in source.Entries)
        {
            var copy = target.CreateEntry(entry.FullName, CompressionLevel.NoCompression);
            copy.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream from = entry.Open(),
                to = copy.Open();
            from.CopyTo(to);
        }
    }

    private static OutputColumn Escaped(OutputColumn column) =>
        OutputColumn.Text(Escaped(column.Name), column.Count, row => Escaped(column[row]), column.IsNumeric);

    // ECMA-376, 22.9.2.19: _xHHHH_ stands for a character, so text that already looks like that is escaped too.
    private static string Escaped(string text) => Unwritable().Replace(text, letter => $"_x{(int)letter.Value[0]:X4}_");

    [GeneratedRegex(
        @"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=[xX][0-9A-Fa-f]{1,4}(?:_|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]))|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex Unwritable();

    private static async Task Fill(Stream stream, OutputTable table, string sheet)
    {
        await using var book = await Spreadsheet
            .CreateNewAsync(stream, new() { DocumentProperties = null })
            .ConfigureAwait(false);
        await book.StartWorksheetAsync(sheet, new() { FrozenRows = 1, DefaultColumnWidth = 14 }).ConfigureAwait(false);
        await book.AddRowAsync(table.Columns.Select(column => new DataCell(column.Name)).ToArray())
            .ConfigureAwait(false);
        for (var row = 0; row < table.Rows; row++)
        {
            await book.AddRowAsync(table.Columns.Select(column => Cell(column, column[row])).ToArray())
                .ConfigureAwait(false);
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    private static DataCell Cell(OutputColumn column, string text) =>
        text == "" ? new((string?)null)
        : column.IsNumeric && Cells.TryNumber(text, out var number) && !double.IsNaN(number) ? new(number)
        : text.Length <= LongestCell ? new(text)
        : throw new InputException(
            $"a cell of column '{column.Name}' is over the {LongestCell} characters that a sheet can hold. "
                + "Take xlsx out of `formats`."
        );
}
