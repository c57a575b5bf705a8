using System.Globalization;

namespace Sampling;

/// <summary>How the text of a cell reads as a number, whatever the file's format.</summary>
public static class Cells
{
    /// <summary>
    /// Whether the text stands for a missing number: empty, <c>NA</c>, <c>N/A</c>, <c>#N/A</c> or <c>NULL</c>.
    /// </summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NULL" or "null";

    /// <summary>
    /// Reads a finite number with a decimal point, or NaN for a missing one. False for anything else.
    /// </summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        if (
            TryShortDecimal(text, out value)
            || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        )
        {
            return double.IsFinite(value);
        }

        value = double.NaN;
        return IsMissing(text);
    }

    /// <summary>
    /// Whether text that reads as a number would be changed by storing it as one: <c>007</c>, <c>12E3</c>, or more
    /// than 15 digits. A typed format keeps such a column as text.
    /// </summary>
    public static bool IsCode(ReadOnlySpan<char> text)
    {
        var digits = text.TrimStart('-');
        var exponent = digits.IndexOfAnyExceptInRange('0', '9');
        if (digits is ['0', >= '0' and <= '9', ..] || exponent < 0)
        {
            return digits is ['0', _, ..] || digits.Length > 15;
        }

        return digits[exponent..] is ['e' or 'E', >= '0' and <= '9', ..];
    }

    /// <summary>The error for a cell that should have been a number.</summary>
    public static InputException NotANumber(ReadOnlySpan<char> text, string column, string place) =>
        new(
            $"'{(text.Length > 60 ? $"{text[..60]}…" : text.ToString())}' in column '{column}' is not a finite number. {Remedy(text)}",
            place
        );

    // Up to 15 digits make an exact double, as their power of ten does, so one division rounds correctly (Clinger 1990).
    private static bool TryShortDecimal(ReadOnlySpan<char> text, out double value)
    {
        const int MostDigits = 15;
        ReadOnlySpan<double> powers = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
        var letters = text is ['-', .. var rest] ? rest : text;
        value = 0;
        if (letters.Length is 0 or > MostDigits)
        {
            return false;
        }

        var whole = 0L;
        var point = -1;
        for (var at = 0; at < letters.Length; at++)
        {
            if (char.IsAsciiDigit(letters[at]))
            {
                whole = (10 * whole) + (letters[at] - '0');
            }
            else if (letters[at] == '.' && point < 0 && letters.Length > 1)
            {
                point = at;
            }
            else
            {
                return false;
            }
        }

        value = point < 0 ? whole : whole / powers[letters.Length - 1 - point];
        value = letters.Length < text.Length ? -value : value;
        return true;
    }

    // A value beyond a limit is no missing value, and blanking it would bias the rest.
    private static string Remedy(ReadOnlySpan<char> text) =>
        text switch
        {
            ['<' or '≤', ..] =>
                "It lies below a limit, so it is not missing. Put a number in its place, such as half the limit. `estimate` does so under `below-limit`.",
            ['>' or '≥', ..] =>
                "It lies above a limit, so it is not missing. Measure it again, or put the limit in its place, which errs low.",
            _ => "Correct it, or leave the cell empty if the value is missing.",
        };
}
