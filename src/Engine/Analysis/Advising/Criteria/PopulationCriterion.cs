using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>The error of the total of one known population, or its expectation under a model.</summary>
internal sealed class PopulationCriterion(Population population, AdviceTarget? target, double? cv, long seed)
    : Criterion
{
    public override int Cases => 1;

    public override IReadOnlyList<Quantity> Quantities { get; } =
    [new(target, null, population.Total, cv, population.Means.Sum(Math.Abs))];

    public override bool IsKnown => population.IsKnown;

    public override Population Single => population;

    public override double Errors(WeightedUnits sample, Span<double> squares)
    {
        var estimate = sample.Constant;
        for (var row = 0; row < sample.Units.Length; row++)
        {
            estimate += sample.Weights[row] * population.Means[sample.Units[row]];
        }

        var error = population.BeyondRounding(estimate - population.Total);
        squares[0] = (error * error) + (population.Covariance?.ErrorVariance(sample.Units, sample.Weights) ?? 0);
        return error;
    }

    public override double Errors(Sample sample, IPreparedEstimator estimator, int replicate, Span<double> squares)
    {
        var (values, total) = (population.Means, population.Total);
        if (!population.IsKnown)
        {
            var drawn = new double[values.Length];
            total = population.Draw(seed, replicate, drawn);
            values = drawn.Freeze();
        }

        var error = population.BeyondRounding(estimator.Estimate(sample, sample.Take(values)).Total - total);
        squares[0] = error * error;
        return error;
    }

    public override double[] UnitVariances()
    {
        var units = population.Frame.Count;
        var mean = population.Total / units;
        var squares = population.Means.Sum(value =>
            Math.Pow(population.BeyondRounding(units * (value - mean)) / units, 2)
        );
        if (population.Covariance is { } covariance)
        {
            squares +=
                Enumerable.Range(0, units).Sum(unit => covariance[unit, unit]) - (covariance.TotalVariance / units);
        }

        return [Math.Max(0, squares) / Math.Max(1, units - 1)];
    }

    // The noise alone, as with a regression that removes the mean; and with the mean, as without one.
    public override double[] Screen(ImmutableArray<double> probabilities, double rate)
    {
        var ratio = population.Total / probabilities.Sum();
        double Sum(Func<int, double> square) =>
            Enumerable
                .Range(0, probabilities.Length)
                .Sum(unit => square(unit) * ((1 / (rate * probabilities[unit])) - 1));
        var ofMean = Sum(unit => Math.Pow(population.Means[unit] - (ratio * probabilities[unit]), 2));
        if (population.Covariance is not { } covariance)
        {
            return [ofMean];
        }

        var ofNoise = Sum(unit => covariance[unit, unit]);
        return [ofNoise, ofNoise + ofMean];
    }

    public override IReadOnlyList<Population> Examples() => [population];
}
