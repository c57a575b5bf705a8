namespace Sampling.Correlation;

/// <summary>The same correlation between any two units of a cluster, and none between clusters.</summary>
[Component("intracluster", Citation = "Zhang and Thomsen (2005)")]
public sealed class Intracluster(Intracluster.Options options) : ICorrelationModel, IFittableCorrelation
{
    /// <param name="By">The columns that together name a unit's cluster.</param>
    /// <param name="Rho">The correlation within a cluster. A candidate of fit may leave it out.</param>
    public sealed record Options(
        [Column(Text = true)] [MinLength(1)] IReadOnlyList<string> By,
        [Range(-1.0, 1.0)] double? Rho = null
    );

    public ICorrelation Prepare(Frame frame)
    {
        var rho = options.Rho ?? throw Unset.Parameter("intracluster", "rho");
        var (clusterOf, sizes) = Clusters(frame);
        BlockCorrelation.Check(rho, sizes.DefaultIfEmpty().Max(), "the largest cluster's");
        return new BlockCorrelation(clusterOf, sizes.Count, rho);
    }

    // A negative value that suits a pilot's few units could be impossible for the frame's whole clusters.
    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        options.Rho is null ? [new("rho", 0, 0.9999, 0.1)] : [];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var rho = options.Rho ?? values[0];
        return new(new Intracluster(options with { Rho = rho }), new Dictionary<string, object> { ["rho"] = rho });
    }

    private (int[] ClusterOf, List<int> Sizes) Clusters(Frame frame)
    {
        var clusterOf = new int[frame.Count];
        var sizes = new List<int>();
        foreach (var column in options.By)
        {
            var text = frame.Text(column);
            var labels = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
            var clusters = new Dictionary<(int Outer, int Label), int>();
            sizes.Clear();
            for (var unit = 0; unit < frame.Count; unit++)
            {
                if (text[unit].IsEmpty)
                {
                    throw new InputException(
                        $"unit '{frame.Id(unit)}' has no cluster in column '{column}'. Fill it in.",
                        frame.Locate(unit)
                    );
                }

                if (!labels.TryGetValue(text[unit], out var label))
                {
                    label = labels.Dictionary.Count;
                    labels[text[unit]] = label;
                }

                if (!clusters.TryGetValue((clusterOf[unit], label), out var cluster))
                {
                    cluster = sizes.Count;
                    clusters[(clusterOf[unit], label)] = cluster;
                    sizes.Add(0);
                }

                clusterOf[unit] = cluster;
                sizes[cluster]++;
            }
        }

        return (clusterOf, sizes);
    }
}
