using System.Globalization;

namespace Sampling;

/// <summary>A pass over rows of typed values, for formats whose library gives objects.</summary>
/// <remarks>Whatever the library throws on a damaged file becomes an <see cref="InputException"/>.</remarks>
/// <param name="rows">
/// Each row's number in the file and its cells. A cell is a number, text, a date, a flag or null.
/// </param>
public sealed class RecordReader(IEnumerable<(int Line, object?[] Cells)> rows) : IRowReader
{
    private readonly IEnumerator<(int Line, object?[] Cells)> _rows = rows.GetEnumerator();
    private Func<bool>? _moveNext;

    /// <inheritdoc/>
    public int Line => _rows.Current.Line;

    /// <summary>Calls a library on a user's file, and reports what it throws as damage, or as a feature that it lacks.</summary>
    public static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            throw new InputException(
                $"the file uses a feature that is not read ({error.Message.TrimEnd('.')}). Save it without that, or as CSV."
            );
        }
        catch (Exception error)
            when (error
                    is not (
                        InputException
                        or OutOfMemoryException
                        or UnauthorizedAccessException
                        or TypeLoadException
                        or DllNotFoundException
                        or TypeInitializationException
                    )
            )
        {
            throw new InputException(
                $"the file is damaged, or is not of the format that its name says ({error.GetBaseException().Message.TrimEnd('.')})."
            );
        }
    }

    /// <summary>A value as text: numbers with round-trip precision, and dates as in ISO 8601.</summary>
    public static string Format(object? value) =>
        value switch
        {
            null or DBNull or byte[] => "",
            string text => text.Trim(),
            bool flag => flag ? "true" : "false",
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            DateOnly or TimeOnly or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    /// <inheritdoc/>
    public bool MoveNext() => Reading(_moveNext ??= _rows.MoveNext);

    /// <inheritdoc/>
    public ReadOnlySpan<char> Text(int column) => Format(_rows.Current.Cells[column]);

    /// <inheritdoc/>
    public bool TryNumber(int column, out double value) =>
        _rows.Current.Cells[column] is double number
            ? double.IsFinite(value = number)
            : Cells.TryNumber(Text(column), out value);

    /// <inheritdoc/>
    public void Dispose() => _rows.Dispose();
}
