namespace Sampling.Correlation;

/// <summary>A correlation between any two units of a cluster, the same in all clusters or not, and none between clusters.</summary>
[Component("intracluster", Citation = "Zhang and Thomsen (2005)", Title = "an intracluster correlation")]
public sealed class Intracluster(Intracluster.Options options) : ICorrelationModel, IFittableCorrelation
{
    /// <param name="By">The columns that together name a unit's cluster.</param>
    /// <param name="Rho">The correlation within a cluster. A candidate of fit may leave it out.</param>
    /// <param name="RhoColumn">In place of <c>rho</c>: a column with each cluster's own correlation.</param>
    /// <param name="TotalPower">
    /// In place of <c>rho</c>: the power of a cluster's size to which the variance of its total is proportional.
    /// </param>
    public sealed record Options(
        [Column(Text = true)] [MinLength(1)] IReadOnlyList<string> By,
        [Range(-1.0, 1.0)] double? Rho = null,
        [Column] string? RhoColumn = null,
        [Range(1.0, 2.0)] double? TotalPower = null
    ) : IValidatableObject
    {
        internal int Given => new object?[] { Rho, RhoColumn, TotalPower }.Count(choice => choice is not null);

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Given > 1 ? [new("give only one of `rho`, `rho-column` and `total-power`.")] : [];
    }

    public ICorrelation Prepare(Frame frame)
    {
        if (options.Given == 0)
        {
            throw Unset.Parameter("intracluster", "rho");
        }

        var (clusterOf, sizes) = Clusters(frame);
        if (options.Rho is { } rho)
        {
            BlockCorrelation.Check(rho, sizes.DefaultIfEmpty().Max(), "the largest cluster's");
            return new BlockCorrelation(clusterOf, [.. sizes.Select(_ => rho)]);
        }

        return new BlockCorrelation(
            clusterOf,
            options.RhoColumn is null ? [.. sizes.Select(OfSize)] : FromColumn(frame, clusterOf, sizes)
        );
    }

    // A negative value that suits a pilot's few units could be impossible for the frame's whole clusters.
    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        options.Given == 0 ? [new("rho", 0, 0.9999, 0.1)] : [];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        if (options is { Rho: null, Given: 1 })
        {
            return new(this, new Dictionary<string, object>());
        }

        var rho = options.Rho ?? values[0];
        return new(new Intracluster(options with { Rho = rho }), new Dictionary<string, object> { ["rho"] = rho });
    }

    // The clustered ratio model (Zhang and Thomsen 2005, section 5.1).
    private double OfSize(int size) => size > 1 ? (Math.Pow(size, options.TotalPower!.Value - 1) - 1) / (size - 1) : 0;

    private double[] FromColumn(Frame frame, int[] clusterOf, List<int> sizes)
    {
        var values = frame.Numbers(options.RhoColumn!);
        double[] within = [.. sizes.Select(_ => double.NaN)];
        InputException Wrong(int unit, string fault) =>
            new(
                $"the correlation of unit '{frame.Id(unit)}' in column '{options.RhoColumn}' {fault}.",
                frame.Locate(unit)
            );

        foreach (var (unit, cluster) in clusterOf.Index())
        {
            var least = BlockCorrelation.Least(sizes[cluster]);
            if (values[unit] < least || values[unit] > 1)
            {
                throw Wrong(
                    unit,
                    FormattableString.Invariant($"must be from {least:G6} to 1 in a cluster of {sizes[cluster]}")
                );
            }

            if (!double.IsNaN(within[cluster]) && within[cluster] != values[unit])
            {
                throw Wrong(unit, "differs from that of the earlier units of its cluster. A cluster has just one");
            }

            within[cluster] = values[unit];
        }

        return within;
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
