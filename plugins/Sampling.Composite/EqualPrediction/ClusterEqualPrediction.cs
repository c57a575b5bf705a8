namespace Sampling.Composite;

/// <summary>
/// First-stage probabilities under which every unit of a two-stage sample is predicted equally well, between pps (ρ =
/// 0) and equal (ρ = 1).
/// </summary>
[Component(
    "equal-prediction-clusters",
    Aliases = ["epd"],
    Citation = "Zhang and Thomsen (2005)",
    Title = "equal-prediction probabilities for the clusters"
)]
public sealed class ClusterEqualPrediction(ClusterEqualPrediction.Options options) : IProbabilityRule
{
    /// <param name="Rho">The correlation between two units of one cluster.</param>
    /// <param name="UnitsPerCluster">The sample size within each drawn cluster.</param>
    /// <param name="TakeAll">How many of the largest clusters are taken with certainty.</param>
    /// <param name="Size">The column with each cluster's number of units.</param>
    public sealed record Options(
        [Range(0.0, 1.0)] double Rho,
        [Range(1, int.MaxValue)] int UnitsPerCluster,
        [Range(0, int.MaxValue)] int TakeAll = 0,
        [Column] string Size = ClusterSource.SizeColumn
    );

    public UnitProbabilities Compute(DesignContext context)
    {
        var m = context.RequireSize();
        var sizes = TakeClasses.Sizes(context.Frame, options.Size);
        var probabilities = TakeClasses.TakeAll(sizes, options.TakeAll, m);

        // Zhang and Thomsen 2005, eq. 6.
        var rho = options.Rho;
        var take = options.UnitsPerCluster;
        var psi = take / ((take * rho) + 1 - rho);
        var gamma = rho * psi;
        var d = (gamma * (2 - gamma) / (m * psi)) + (gamma * rho);
        var xi = sizes
            .Select(size => Math.Min(1, take / size))
            .Select(p => 1 / (((1 + (1 / (m * psi))) * p) + (d * (1 - p))))
            .ToArray();

        // From the largest down, a cluster whose share reaches 1 includes itself, and the rest share what is left.
        List<int> open =
        [
            .. Enumerable
                .Range(0, xi.Length)
                .Where(cluster => probabilities[cluster] < 1)
                .OrderByDescending(cluster => xi[cluster]),
        ];
        var left = m - options.TakeAll;
        var sum = open.Sum(cluster => xi[cluster]);
        foreach (var cluster in open)
        {
            var isCertain = left > 0 && left * xi[cluster] >= sum * (1 - 1e-12);
            probabilities[cluster] = isCertain ? 1 : left * xi[cluster] / sum;
            if (probabilities[cluster] == 1)
            {
                left--;
                sum -= xi[cluster];
            }
        }

        return TakeClasses.Marked(probabilities);
    }
}
