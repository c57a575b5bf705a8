namespace Sampling.Statistics;

/// <summary>The least value that a given share of the units do not exceed.</summary>
[Component("quantile", Citation = "Woodruff (1952)")]
public sealed class Quantile(Quantile.Options options) : IStatistic, IQuantile, IStatisticFamily
{
    /// <param name="P">The share. A list gives a quantile for each.</param>
    public sealed record Options(
        [MinLength(1)] [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] IReadOnlyList<double> P
    );

    public string Label => FormattableString.Invariant($"quantile({options.P[0]})");

    public IReadOnlyList<IStatistic> Members(ImmutableArray<double> values) =>
        [.. options.P.Distinct().Select(share => new Quantile(new([share])))];

    public double Of(WeightedValues units) => Invert(units).Value;

    public Inversion Invert(WeightedValues units) =>
        options.P is [var share]
            ? new WeightedDistribution(units).Invert(share)
            : throw new InputException("'quantile' takes only one `p` here.");
}
