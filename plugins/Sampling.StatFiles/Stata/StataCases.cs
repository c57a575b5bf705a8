namespace Sampling.StatFiles;

/// <summary>One pass over the rows of a <c>.dta</c> file.</summary>
internal sealed class StataCases : ICases
{
    // The top of each type's range holds the 27 missing values: `.`, and then `.a` to `.z`.
    private const int MissingCodes = 26;
    private const uint FirstMissingFloat = 0x7F00_0000;
    private const ulong FirstMissingDouble = 0x7FE0_0000_0000_0000;

    private readonly string _path;
    private readonly StataLayout _layout;
    private readonly TextDecoder _decoder;
    private readonly ByteCursor _file;
    private readonly byte[] _row;
    private ByteCursor? _longTexts;
    private long _rowsRead;

    public StataCases(string path, StataLayout layout, TextDecoder decoder)
    {
        (_path, _layout, _decoder) = (path, layout, decoder);
        _row = new byte[layout.RowLength];
        _file = ByteCursor.Open(path);
        _file.Seek(layout.DataStart);
    }

    public Value this[int column]
    {
        get
        {
            var field = _layout.Fields[column];
            var bytes = _row.AsSpan(field.Offset, field.Width);
            if (field.IsText)
            {
                return new(
                    double.NaN,
                    _decoder.Terminated(field.Storage == StataStorage.Text ? bytes : LongText(bytes))
                );
            }

            var bits = ByteCursor.Unsigned(bytes, _layout.IsBigEndian);
            return field.Storage switch
            {
                StataStorage.Byte => Whole((sbyte)bits, sbyte.MaxValue),
                StataStorage.Int => Whole((short)bits, short.MaxValue),
                StataStorage.Long => Whole((int)bits, int.MaxValue),
                StataStorage.Float when (int)bits >= FirstMissingFloat => Missing(
                    (long)(bits - FirstMissingFloat) >> 11
                ),
                StataStorage.Float => Real(BitConverter.UInt32BitsToSingle((uint)bits)),
                _ when (long)bits >= (long)FirstMissingDouble => Missing((long)(bits - FirstMissingDouble) >> 40),
                _ => Real(BitConverter.UInt64BitsToDouble(bits)),
            };
        }
    }

    /// <summary>The missing value of the given rank: 0 is <c>.</c>, and 1 is <c>.a</c>.</summary>
    public static Value Missing(long rank) =>
        rank is >= 1 and <= MissingCodes
            ? new(double.NaN, $".{(char)('a' + rank - 1)}", IsMissingCode: true)
            : Value.Empty;

    public bool MoveNext()
    {
        if (_rowsRead == _layout.Rows)
        {
            return false;
        }

        _file.Fill(_row);
        _rowsRead++;
        return true;
    }

    public void Dispose()
    {
        _file.Dispose();
        _longTexts?.Dispose();
    }

    private static Value Real(double number) => double.IsNaN(number) ? Value.Empty : new(number);

    // Before release 113 there was one missing value.
    private Value Whole(long number, long largest)
    {
        var firstMissing = _layout.Release >= 113 ? largest - MissingCodes : largest;
        return number >= firstMissing ? Missing(number - firstMissing) : new(number);
    }

    private byte[] LongText(ReadOnlySpan<byte> reference)
    {
        var (variable, row) = _layout.LongTextKey(reference);
        if (variable == 0 && row == 0)
        {
            return [];
        }

        if (!_layout.LongTexts.TryGetValue((variable, row), out var text))
        {
            throw ByteCursor.Damaged($"row {_rowsRead} refers to a long text that is not there");
        }

        _longTexts ??= ByteCursor.Open(_path);
        _longTexts.Seek(text.Start);
        return _longTexts.Bytes(text.Length);
    }
}
