namespace Sampling;

/// <summary>Numbers as people write them: with either decimal mark, and perhaps with thousands separators.</summary>
public static class NumberText
{
    /// <summary>The most characters that a number may have.</summary>
    public const int Longest = 128;

    /// <summary>Reads a finite number whose decimal mark is given. False for anything else.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, char mark, out double value)
    {
        Span<char> plain = stackalloc char[Longest];
        value = double.NaN;
        return TryPlain(text, mark, plain, out var length) && Cells.TryNumber(plain[..length], out value);
    }

    /// <summary>The mark that an option <c>decimal</c> names, or null.</summary>
    public static char? MarkNamed(string? name) =>
        name switch
        {
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => null,
        };

    /// <summary>The decimal mark to read a cell with, or null if it is a different number with each.</summary>
    public static char? MarkOf(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAny('.', ',') || !TryRead(cell, ',', out _))
        {
            return '.';
        }

        return TryRead(cell, '.', out _) ? null : ',';
    }

    /// <summary>The decimal mark that some of the cells need and none contradicts, or null.</summary>
    public static char? SharedMark(IEnumerable<string> cells)
    {
        var (needPoint, needComma) = (false, false);
        foreach (var cell in cells)
        {
            var (point, comma) = (TryRead(cell, '.', out _), TryRead(cell, ',', out _));
            needPoint |= point && !comma;
            needComma |= comma && !point;
        }

        if (needPoint == needComma)
        {
            return null;
        }

        return needPoint ? '.' : ',';
    }

    /// <summary>The error for a cell such as 1,234 when nothing tells the decimal mark.</summary>
    public static InputException Ambiguous(ReadOnlySpan<char> cell, string column, string? place) =>
        new(
            $"'{cell}' in column '{column}' is ambiguous: the mark may be a decimal mark or "
                + "part the thousands. Set `decimal: point` or `decimal: comma` beside the file's `path`.",
            place
        );

    /// <summary>
    /// Writes a number without thousands separators and with a decimal point. False if the text is no number with this
    /// mark.
    /// </summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, Span<char> plain, out int length)
    {
        length = 0;
        if (text.Length is 0 or > Longest)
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
}
