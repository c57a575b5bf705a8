namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>
/// The exact error of a linear estimator, from the means and covariances of its weights. It visits every pair of units,
/// and stores none.
/// </summary>
/// <remarks>Unit i has the weight sᵢZᵢ: a fixed weight times its number of rows, or 1 times a random weight.</remarks>
/// <param name="scale">sᵢ.</param>
/// <param name="mean">E Zᵢ.</param>
/// <param name="product">E ZᵢZⱼ.</param>
internal sealed class WeightMoments(Func<int, double> scale, Func<int, double> mean, Func<int, int, double> product)
{
    /// <summary>
    /// The covariance that every two different units have, if there is one. No pair then needs a visit.
    /// </summary>
    public double? SharedCovariance { get; private init; }

    /// <summary>The moments, if the estimator or else its design knows them exactly.</summary>
    public static WeightMoments? Of(ISampler sampler, IPreparedEstimator estimator)
    {
        if (estimator.As<IWeightMoments>() is { } known)
        {
            return new(_ => 1, known.ExpectedWeight, known.ExpectedWeightProduct);
        }

        if (
            estimator.As<IFixedWeights>() is not { } fixedWeights
            || sampler.As<IInclusionProbabilities>() is { AreExact: false }
        )
        {
            return null;
        }

        Func<int, int, double>? product = sampler.As<ISelectionCounts>() is { } counts
            ? double.IsNaN(counts.ExpectedProduct(0, 0))
                ? null
                : counts.ExpectedProduct
            : sampler.As<IJointProbabilities>() is { } joint && !sampler.Traits.WithReplacement
                ? joint.JointProbability
                : null;
        if (product is null || sampler.ExpectedCounts() is not { } expected)
        {
            return null;
        }

        var weights = fixedWeights.UnitWeights;
        return new(unit => expected[unit] > 0 ? weights[unit] : 0, unit => expected[unit], product)
        {
            SharedCovariance =
                sampler.As<IIndependentInclusions>() is not null ? 0
                : sampler.As<IExchangeableInclusions>() is not null && expected.Length > 1
                    ? product(0, 1) - (expected[0] * expected[1])
                : null,
        };
    }

    public Tally Error(Population population, CancellationToken cancellation)
    {
        // The error is Σ sᵢ(Zᵢ − E Zᵢ)yᵢ + Σ (sᵢ E Zᵢ − 1)yᵢ. The first sum has mean zero for any values, so the two
        // are uncorrelated.
        double Excess(int unit) => (scale(unit) * mean(unit)) - 1;
        int[] uneven = [.. Enumerable.Range(0, population.Frame.Count).Where(unit => Math.Abs(Excess(unit)) > 1e-13)];
        var bias = population.BeyondRounding(uneven.Sum(unit => Excess(unit) * population.Means[unit]));
        var noise =
            uneven.Length == 0 ? 0 : population.Covariance?.Quadratic(uneven, Array.ConvertAll(uneven, Excess)) ?? 0;
        return new()
        {
            Error = Average.Of(bias, 1),
            SquaredError = Average.Of(Variance(population, cancellation) + noise + (bias * bias), 1),
        };
    }

    // With C the covariance of Z, this is a′Ca for the terms aᵢ = sᵢ E yᵢ, and under a model Σ sᵢsⱼCᵢⱼVᵢⱼ as well.
    private double Variance(Population population, CancellationToken cancellation)
    {
        double Spread(int unit) => product(unit, unit) - (mean(unit) * mean(unit));
        int[] units =
        [
            .. Enumerable
                .Range(0, population.Frame.Count)
                .Where(unit => Spread(unit) > 1e-14 * mean(unit) * mean(unit)),
        ];
        double[] scales = [.. units.Select(scale)],
            means = [.. units.Select(mean)];

        // Splitting the terms into a centre c and deviations d keeps the digits of large values.
        var centre = units.Sum(unit => Spread(unit) * scale(unit) * population.Means[unit]) / units.Sum(Spread);
        double[] deviations = [.. units.Select(unit => (scale(unit) * population.Means[unit]) - centre)];
        var covariance = population.Covariance;

        // A shared covariance κ makes C a diagonal matrix plus κ11′, whose part is known at once.
        double shared = units.Length == 0 ? 0 : SharedCovariance ?? 0,
            sum = deviations.Sum();
        double ones = shared * units.Length * units.Length,
            mixed = 2 * shared * units.Length * sum,
            squares = shared * sum * sum;
        var noise = shared == 0 ? 0 : shared * covariance?.Quadratic(units, scales) ?? 0;
        for (var first = 0; first < units.Length; first++)
        {
            cancellation.ThrowIfCancellationRequested();
            double rowOnes = 0,
                rowDeviations = 0,
                rowNoise = 0;
            for (var second = SharedCovariance is null ? 0 : first; second <= first; second++)
            {
                var together =
                    (second == first ? 1 : 2)
                    * (product(units[first], units[second]) - (means[first] * means[second]) - shared);
                rowOnes += together;
                rowDeviations += together * deviations[second];
                rowNoise += covariance is null
                    ? 0
                    : together * scales[second] * covariance[units[first], units[second]];
            }

            ones += rowOnes;
            mixed += (rowOnes * deviations[first]) + rowDeviations;
            squares += rowDeviations * deviations[first];
            noise += rowNoise * scales[first];
        }

        // Where Z has a fixed sum, C1 = 0, and what is left of the centre's terms is rounding.
        var variance =
            Math.Abs(ones) <= 1e-8 * units.Sum(Spread)
                ? squares
                : (centre * centre * ones) + (centre * mixed) + squares;
        var rounding =
            (1e-14 * units.Select((unit, index) => Spread(unit) * deviations[index] * deviations[index]).Sum())
            + (population.Rounding * population.Rounding);
        return (variance <= rounding ? 0 : variance) + Math.Max(0, noise);
    }
}
