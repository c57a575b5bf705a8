using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Weighted sums of some of a sample's rows, each with a coefficient, that can be reached from the rows.</summary>
/// <param name="rows">The number of rows in the sample.</param>
internal sealed class RowSums(int rows) : SquareSum
{
    private readonly List<double> _coefficients = [];
    private readonly List<int> _starts = [];
    private readonly List<Entry> _entries = [];
    private (int[] Starts, Entry[] Entries)? _byRow;

    public int Count => _coefficients.Count;

    public int Rows => rows;

    /// <summary>The number of terms in all the sums.</summary>
    public int Entries => _entries.Count;

    public ReadOnlySpan<double> Coefficients => CollectionsMarshal.AsSpan(_coefficients);

    /// <summary>A plain sum for each group of rows. A row of group −1 is in none.</summary>
    public static RowSums OfGroups(ImmutableArray<int> groupOfRow, int groups)
    {
        var sums = new RowSums(groupOfRow.Length);
        var next = new int[groups + 1];
        foreach (var group in groupOfRow)
        {
            next[group + 1] += group < 0 ? 0 : 1;
        }

        for (var group = 0; group < groups; group++)
        {
            next[group + 1] += next[group];
        }

        sums._starts.AddRange(next.AsSpan(0, groups));
        CollectionsMarshal.SetCount(sums._coefficients, groups);
        CollectionsMarshal.SetCount(sums._entries, next[groups]);
        for (var row = 0; row < groupOfRow.Length; row++)
        {
            if (groupOfRow[row] >= 0)
            {
                sums._entries[next[groupOfRow[row]]++] = new(row, 1);
            }
        }

        return sums;
    }

    public override void Begin(double coefficient)
    {
        _coefficients.Add(coefficient);
        _starts.Add(_entries.Count);
    }

    public override void Add(int row, double factor) => _entries.Add(new(row, factor));

    /// <summary>The rows of one sum, with their factors.</summary>
    public ReadOnlySpan<Entry> Of(int sum) =>
        CollectionsMarshal.AsSpan(_entries)[_starts[sum]..(sum + 1 < Count ? _starts[sum + 1] : _entries.Count)];

    /// <summary>The sums that hold a row, with its factor in each.</summary>
    public ReadOnlySpan<Entry> Holding(int row)
    {
        var (starts, entries) = _byRow ??= Transpose();
        return entries.AsSpan(starts[row], starts[row + 1] - starts[row]);
    }

    private (int[] Starts, Entry[] Entries) Transpose()
    {
        var starts = new int[rows + 2];
        foreach (var entry in CollectionsMarshal.AsSpan(_entries))
        {
            starts[entry.Index + 2]++;
        }

        for (var row = 2; row < starts.Length; row++)
        {
            starts[row] += starts[row - 1];
        }

        // Each row's start is kept one place on, and has moved to that of the next row once its entries are written.
        var entries = new Entry[_entries.Count];
        for (var sum = 0; sum < Count; sum++)
        {
            foreach (var entry in Of(sum))
            {
                entries[starts[entry.Index + 1]++] = new(sum, entry.Factor);
            }
        }

        return (starts, entries);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Entry(int Index, double Factor);
}
