using ParquetSharp;

namespace Sampling.ParquetFiles;

/// <summary>Steps through one column of a row group. A value is converted only if it is asked for.</summary>
internal abstract class ColumnCursor : IDisposable
{
    /// <summary>The current value, or null.</summary>
    public abstract object? Value { get; }

    public abstract void MoveNext();

    /// <summary>The current value, if it is stored as a double.</summary>
    public abstract bool IsDouble(out double value);

    public abstract void Dispose();
}

/// <param name="reader">The stored values.</param>
/// <param name="presentLevel">The definition level of a value that is not null.</param>
/// <param name="convert">What a stored value means.</param>
internal sealed class ColumnCursor<T>(ColumnReader<T> reader, int presentLevel, Func<T, object?> convert) : ColumnCursor
    where T : unmanaged
{
    private const int BatchLength = 1024;

    // Texts point into the library's page, which it keeps until the next batch.
    private readonly T[] _values = new T[BatchLength];
    private readonly short[] _levels = new short[BatchLength];
    private int _rows;
    private int _nextRow;
    private int _nextValue;
    private bool _isPresent;

    public override object? Value => _isPresent ? convert(_values[_nextValue - 1]) : null;

    public override void MoveNext()
    {
        if (_nextRow == _rows)
        {
            (_rows, _nextRow, _nextValue) = (Arrow.Reading(ReadBatch), 0, 0);
        }

        _isPresent = _levels[_nextRow++] == presentLevel;
        _nextValue += _isPresent ? 1 : 0;
    }

    public override bool IsDouble(out double value)
    {
        var isDouble = _isPresent && typeof(T) == typeof(double);
        value = isDouble ? (double)(object)_values[_nextValue - 1] : double.NaN;
        return isDouble;
    }

    public override void Dispose() => reader.Dispose();

    private int ReadBatch()
    {
        var rows = (int)reader.ReadBatch(BatchLength, presentLevel > 0 ? _levels : null, null, _values, out var values);
        return rows > 0 && values == _levels.AsSpan(0, rows).Count((short)presentLevel)
            ? rows
            : throw new InvalidDataException("a column has fewer values than its row group has rows");
    }
}
