namespace Sampling.Delimited;

/// <summary>How one column writes its numbers.</summary>
/// <param name="Mark">The decimal mark, or null if nothing in the file tells.</param>
/// <param name="Rewrites">Whether the column holds numbers that are not yet in the plain form.</param>
internal sealed record NumberStyle(char? Mark, bool Rewrites)
{
    public static bool CouldBeNumber(string cell) => Fits(cell, '.') || Fits(cell, ',');

    /// <summary>
    /// A column goes by its own cells, then by the file's other columns. 1,234 and 1.234 tell nothing by themselves.
    /// </summary>
    public static NumberStyle[] Detect(Layout layout, char? given)
    {
        var columns = Enumerable
            .Range(0, layout.Names.Length)
            .Select(column => Judge(layout.FirstRows, column))
            .ToList();
        var marks = columns
            .Where(column => column.IsNumeric && column.Point != column.Comma)
            .Select(column => column.Point ? '.' : ',')
            .Distinct()
            .ToList();
        return
        [
            .. columns.Select(column => new NumberStyle(
                given
                    ?? (
                        column.Point != column.Comma ? (column.Point ? '.' : ',')
                        : marks is [var only] ? only
                        : layout.Delimiter != ';'
                        && marks is []
                        && !column.HasComma
                        && (layout.Delimiter == ',' || column.HasPoint)
                            ? '.'
                        : null
                    ),
                column.IsNumeric
                    && (column.HasComma || column.HasSpace || layout.Delimiter != ',' || given == ',' || marks is [','])
            )),
        ];
    }

    private static bool Fits(string cell, char mark) =>
        NumberText.TryPlain(cell, mark, stackalloc char[NumberText.Longest], out _);

    private static Evidence Judge(List<string[]> rows, int column)
    {
        var evidence = new Evidence(false, false, false, false, false, false);
        var words = 0;
        var numbers = 0;
        foreach (
            var cell in rows.Where(row => column < row.Length)
                .Select(row => row[column])
                .Where(cell => !Cells.IsMissing(cell))
        )
        {
            var point = Fits(cell, '.');
            var comma = Fits(cell, ',');
            if (!point && !comma)
            {
                words++;
                continue;
            }

            numbers++;
            evidence = new(
                false,
                evidence.Point || !comma,
                evidence.Comma || !point,
                evidence.HasPoint || cell.Contains('.'),
                evidence.HasComma || cell.Contains(','),
                evidence.HasSpace || cell.Any(letter => letter is ' ' or '\'' or > '~')
            );
        }

        return evidence with
        {
            IsNumeric = words <= numbers / 10,
        };
    }

    /// <summary>
    /// What a column's first cells show. <c>Point</c> and <c>Comma</c> say that some cell can be read with that mark
    /// alone.
    /// </summary>
    private sealed record Evidence(bool IsNumeric, bool Point, bool Comma, bool HasPoint, bool HasComma, bool HasSpace);
}
