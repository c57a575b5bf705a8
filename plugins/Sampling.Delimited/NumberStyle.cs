namespace Sampling.Delimited;

/// <summary>How one column writes its numbers.</summary>
/// <param name="Mark">The decimal mark, or null if nothing in the file tells.</param>
/// <param name="Rewrites">Whether the column holds numbers that are not yet in the plain form.</param>
internal readonly record struct NumberStyle(char? Mark, bool Rewrites)
{
    public const int LongestNumber = 128;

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

    /// <summary>
    /// Writes a number without thousands separators and with a decimal point. False if the text is no number with this
    /// mark.
    /// </summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, Span<char> plain, out int length)
    {
        length = 0;
        if (text.Length is 0 or > LongestNumber)
        {
            return false;
        }

        int at = 0,
            run = 0,
            digits = 0;
        char? separator = null;
        if (text[0] is '-' or '+' or '−')
        {
            plain[length++] = text[at++] == '+' ? '+' : '-';
        }

        for (; at < text.Length && text[at] != mark && text[at] is not ('e' or 'E'); at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                plain[length++] = text[at];
                run = run + 1;
                digits = digits + 1;
            }
            else if (
                text[at] is ',' or '.' or ' ' or '\'' or '’' or '\u00A0' or '\u202F'
                && (
                    separator is null
                        ? run is >= 1 and <= 3 && text[at - run] != '0'
                        : run == 3 && text[at] == separator
                )
            )
            {
                (separator, run) = (text[at], 0);
            }
            else
            {
                return false;
            }
        }

        var rest = text[at..];
        rest.CopyTo(plain[length..]);
        if (rest.StartsWith(mark))
        {
            plain[length] = '.';
            var decimals = rest[1..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length - 1;
            digits += decimals;
            rest = rest[(1 + decimals)..];
        }

        length += text.Length - at;
        return digits > 0
            && (separator is null || run == 3)
            && (rest.IsEmpty || (separator is null && IsExponent(rest)));
    }

    private static bool IsExponent(ReadOnlySpan<char> text) =>
        text is ['e' or 'E', .. var signed]
        && (signed is ['+' or '-', .. var unsigned] ? unsigned : signed) is [_, ..] digits
        && !digits.ContainsAnyExceptInRange('0', '9');

    private static bool Fits(string cell, char mark) => TryPlain(cell, mark, stackalloc char[LongestNumber], out _);

    private static Evidence Judge(List<string[]> rows, int column)
    {
        var evidence = default(Evidence);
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
    private readonly record struct Evidence(
        bool IsNumeric,
        bool Point,
        bool Comma,
        bool HasPoint,
        bool HasComma,
        bool HasSpace
    );
}
