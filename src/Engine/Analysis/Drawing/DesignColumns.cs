namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Gives a design's own columns to units that have taken the place of those it drew.</summary>
internal static class DesignColumns
{
    public const string Stratum = "stage1_stratum";
    public const string Order = "site_order";

    private const string Unit = "stage1_unit";
    private const string Probability = "stage1_probability";

    /// <summary>Whether a sample was drawn by clusters, so that its units cannot be exchanged one by one.</summary>
    public static bool HasClusters(Sample sample, Frame frame) =>
        sample.Columns.Any(column => column.Name.StartsWith("stage2_", StringComparison.Ordinal))
        || (sample.Column(Unit) is { } ids && sample.Units.Index().Any(row => ids[row.Index] != frame.Id(row.Item)));

    /// <param name="drawn">A sample of the design.</param>
    /// <param name="units">For each of its rows, the unit of the same stratum that stands there now.</param>
    /// <param name="reserve">The reserve units.</param>
    /// <param name="frame">The frame.</param>
    /// <param name="probabilities">Each unit's inclusion probability.</param>
    public static Sample With(
        Sample drawn,
        int[] units,
        int[] reserve,
        Frame frame,
        ImmutableArray<double> probabilities
    )
    {
        OutputColumn Renewed(OutputColumn column) =>
            column.Name switch
            {
                Unit => OutputColumn.Text(Unit, units.Length, row => frame.Id(units[row])),
                Probability => OutputColumn.Numbers(Probability, units.Length, row => probabilities[units[row]]),
                _ => column,
            };

        return new(units, [.. drawn.Columns.Select(Renewed)]) { Reserve = [.. reserve] };
    }

    /// <summary>The rows of a sample in their order of use, which is the frame's if the design states none.</summary>
    public static IEnumerable<int> InOrder(Sample sample)
    {
        var order = sample.Column(Order);
        return Enumerable
            .Range(0, sample.Count)
            .OrderBy(row => order is not null && Cells.TryNumber(order[row], out var rank) ? rank : row);
    }
}
