using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Testing;

/// <summary>Tries an interval on estimates whose distribution is known exactly.</summary>
internal static class IntervalChecks
{
    private const int Draws = 20_000;
    private const int SampleSize = 10;
    private const double TrueMean = 100;

    // Six Monte Carlo errors are one point. The rest allows for an interval on another scale.
    private const double LeastCoverage = 0.93;

    private static readonly StudentLevel Usual = new(0.95);
    private static readonly StudentLevel Higher = new(0.99);

    public static void Run(IInterval interval, Findings findings)
    {
        var random = new RandomSource(1, "check interval");
        List<IntervalContext> means = [.. Enumerable.Range(0, Draws).Select(_ => NormalMean(random))];
        IntervalContext[] kinds =
        [
            means[0],
            new(0.3, 0.05, 80, Usual) { Measure = Measure.Proportion },
            new(300, 50, 80, Usual) { Measure = Measure.Count },
            new(-5, 2, double.PositiveInfinity, Usual),
        ];
        findings.Claim("bounds around the estimate, that widen with the level", () =>
            kinds.Select(kind => ShapeFault(interval, kind)).FirstOrDefault(fault => fault is not null)
        );
        findings.Claim("coverage of a normal mean", () => CoverageFault(interval, means));
        findings.Claim("thread safety", () =>
            Threads.Disagreement(100, draw => Try(interval, means[draw]), (a, b) => a == b)
        );
    }

    private static IntervalContext NormalMean(RandomSource random)
    {
        double[] values = [.. Enumerable.Range(0, SampleSize).Select(_ => TrueMean + (10 * random.NextGaussian()))];
        var mean = values.Average();
        var variance = values.Sum(value => (value - mean) * (value - mean)) / (SampleSize - 1);
        return new(mean, Math.Sqrt(variance / SampleSize), SampleSize - 1, Usual);
    }

    private static ConfidenceInterval? Try(IInterval interval, IntervalContext estimate)
    {
        try
        {
            return interval.Around(estimate);
        }
        catch (NotApplicableException)
        {
            return null;
        }
    }

    private static string? ShapeFault(IInterval interval, IntervalContext estimate)
    {
        if (
            Try(interval, estimate) is not var (lower, upper)
            || Try(interval, estimate with { Level = Higher }) is not { } wider
        )
        {
            return null;
        }

        if (!(lower <= estimate.Value && estimate.Value <= upper))
        {
            return Invariant($"the estimate {estimate.Value:G6} got the bounds {lower:G6} and {upper:G6}");
        }

        return wider.Upper - wider.Lower > upper - lower ? null : "a 99% interval is no wider than a 95% one";
    }

    // An interval that is only for proportions may refuse all of these.
    private static string? CoverageFault(IInterval interval, List<IntervalContext> means)
    {
        List<ConfidenceInterval> given = [.. means.Select(mean => Try(interval, mean)).OfType<ConfidenceInterval>()];
        var covered = given.Count(bounds => bounds.Lower <= TrueMean && TrueMean <= bounds.Upper);
        return covered >= LeastCoverage * given.Count
            ? null
            : Invariant(
                $"its 95% interval covered the mean of {SampleSize} normal values in {(double)covered / given.Count:P1} of samples"
            );
    }
}
