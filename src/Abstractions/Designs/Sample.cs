namespace Sampling;

/// <summary>The units that one draw selected. Immutable.</summary>
public sealed class Sample
{
    /// <summary>Makes a sample of units in any order. Its rows are sorted into frame order.</summary>
    /// <param name="units">The units, with one entry for each time that a unit was drawn.</param>
    /// <param name="columns">The design's own columns, with a cell for each entry of <paramref name="units"/>.</param>
    public Sample(ReadOnlySpan<int> units, IReadOnlyList<OutputColumn>? columns = null)
    {
        var sorted = units.ToArray();
        Columns = columns ?? [];
        if (Columns.Count == 0)
        {
            Array.Sort(sorted);
        }
        else
        {
            if (Columns.Any(column => column.Count != sorted.Length))
            {
                throw new ArgumentException("Each column needs one cell for each unit.", nameof(columns));
            }

            var given = sorted;
            int[] rows = [.. Enumerable.Range(0, given.Length).OrderBy(row => given[row])];
            sorted = Array.ConvertAll(rows, row => given[row]);
            Columns = [.. Columns.Select(column => column.Take(rows))];
        }

        Units = sorted.Freeze();
    }

    /// <summary>The unit of each row, ascending. A unit drawn twice has two rows.</summary>
    public ImmutableArray<int> Units { get; }

    /// <summary>The number of rows.</summary>
    public int Count => Units.Length;

    /// <summary>The design's own columns. They go to <c>sample.csv</c>, and come back with it for estimation.</summary>
    public IReadOnlyList<OutputColumn> Columns { get; }

    /// <summary>
    /// Replacement units, in the order of use. They are not part of the sample, and go to <c>reserve.csv</c>.
    /// </summary>
    public ImmutableArray<int> Reserve { get; init; } = [];

    /// <summary>One of the design's own columns, or null.</summary>
    public OutputColumn? Column(string name) => Columns.FirstOrDefault(column => column.Name == name);

    /// <summary>The value of each row, from a column of the whole frame.</summary>
    public double[] Take(ImmutableArray<double> column)
    {
        var values = new double[Count];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = column[Units[row]];
        }

        return values;
    }
}
