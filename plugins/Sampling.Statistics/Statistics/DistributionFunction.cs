namespace Sampling.Statistics;

/// <summary>The share of the units whose value is at most a given one. The report plots the whole function.</summary>
[Component("cdf")]
public sealed class DistributionFunction(DistributionFunction.Options options)
    : IStatistic,
        IDistributionFunction,
        IStatisticFamily
{
    private const int Tenths = 10;

    /// <param name="At">The value. A list gives a share for each. By default the sample's unweighted deciles.</param>
    public sealed record Options([MinLength(1)] IReadOnlyList<double>? At = null);

    public double Point => options.At is [var point] ? point : throw new InputException("'cdf' needs one `at` here.");

    public string? Label => options.At is [var point] ? FormattableString.Invariant($"cdf({point})") : null;

    public IReadOnlyList<IStatistic> Members(ImmutableArray<double> values) =>
        [.. (options.At ?? Deciles(values.Sort())).Distinct().Select(point => new DistributionFunction(new([point])))];

    public double Of(WeightedValues units)
    {
        var point = Point;
        return new Mean().Of(units with { Values = [.. units.Values.Select(value => value <= point ? 1.0 : 0)] });
    }

    private static double[] Deciles(ImmutableArray<double> sorted) =>
        [.. Enumerable.Range(1, Tenths - 1).Select(tenth => sorted[(int)((long)sorted.Length * tenth / Tenths)])];
}
