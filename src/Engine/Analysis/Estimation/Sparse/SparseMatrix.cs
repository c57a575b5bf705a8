using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A matrix with few entries in each row. It is filled row by row, and keeps its memory when it is cleared.</summary>
internal sealed class SparseMatrix
{
    private readonly List<int> _ends = [];
    private readonly List<int> _columns = [];
    private readonly List<double> _entries = [];

    public void Clear()
    {
        _ends.Clear();
        _columns.Clear();
        _entries.Clear();
    }

    /// <summary>Makes room, which spares the copies that growing leaves behind.</summary>
    public void Reserve(int rows, int entries)
    {
        _ends.EnsureCapacity(rows);
        _columns.EnsureCapacity(entries);
        _entries.EnsureCapacity(entries);
    }

    public void Add(int column, double entry)
    {
        _columns.Add(column);
        _entries.Add(entry);
    }

    public void EndRow() => _ends.Add(_entries.Count);

    /// <summary>Writes the product of each row with a vector.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> products)
    {
        var ends = CollectionsMarshal.AsSpan(_ends);
        var columns = CollectionsMarshal.AsSpan(_columns);
        var entries = CollectionsMarshal.AsSpan(_entries);
        for (int row = 0, at = 0; row < ends.Length; row++)
        {
            var sum = 0.0;
            for (; at < ends[row]; at++)
            {
                sum += entries[at] * vector[columns[at]];
            }

            products[row] = sum;
        }
    }

    /// <summary>Adds a multiple of each row to some sums.</summary>
    public void AddRows(ReadOnlySpan<double> multiples, Span<double> sums)
    {
        var ends = CollectionsMarshal.AsSpan(_ends);
        var columns = CollectionsMarshal.AsSpan(_columns);
        var entries = CollectionsMarshal.AsSpan(_entries);
        for (int row = 0, at = 0; row < ends.Length; row++)
        {
            for (; at < ends[row]; at++)
            {
                sums[columns[at]] += entries[at] * multiples[row];
            }
        }
    }
}
