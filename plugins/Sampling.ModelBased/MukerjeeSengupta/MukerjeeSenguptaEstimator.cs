using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The linear design-unbiased estimator with the least expected variance under a model with a known mean, for any
/// design that can list its samples.
/// </summary>
[Component("mukerjee-sengupta", Citation = "Mukerjee and Sengupta (1989)", Title = "the Mukerjee–Sengupta estimator")]
public sealed class MukerjeeSenguptaEstimator : IEstimator
{
    private const int MostUnits = 2_000;
    private const double MostSteps = 5e9;

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var model = context.RequireModel();
        var count = context.Frame.Count;
        var size = context.RequireInclusionProbabilities().Sum();
        if (
            context.Sampler.Traits.WithReplacement
            || context.Sampler.As<IEnumerableSupport>() is not { } support
            || count > MostUnits
            || support.SupportSize * (2000 + (size * size * size)) > MostSteps
        )
        {
            throw new NotApplicableException(
                $"the estimator 'mukerjee-sengupta' needs at most {MostUnits} units, and a design without "
                    + "replacement that has few enough samples to list, such as 'mukerjee-sengupta' or a systematic "
                    + "one. Use 'horvitz-thompson' or 'blup'."
            );
        }

        var covariance = CovarianceMatrix.Of(model);
        SampleInverse Invert(Sample sample)
        {
            var inverse = new SampleInverse(covariance, [.. sample.Units]);
            return inverse.IsSingular ? throw RestrictedOptimum.Singular() : inverse;
        }

        var design = support.Support().Select(entry => (Invert(entry.Sample), entry.Probability));
        var multipliers = SampleInverse.Multipliers(count, design)
            ?? throw new NotApplicableException(
                "the design can never draw some of the units, so no estimator is design-unbiased. Use 'blup'."
            );
        var means = new double[count];
        foreach (var term in model.Terms)
        {
            Vectors.AddScaled(means, term.Coefficient ?? 0, term.Values.AsSpan());
        }

        if (model.Terms.Any(term => term.Coefficient is null))
        {
            context.Diagnostics.Warn(
                "the estimator 'mukerjee-sengupta' needs the model's mean, and takes a coefficient that is "
                    + "not given as 0. It stays unbiased, but is imprecise if that is far off. "
                    + "Give the values, as in `mean: {intercept: 2}`."
            );
        }

        return new Prepared(covariance, multipliers, means);
    }

    // Eq. 3.10 of Papageorgiou's comparison study.
    private sealed class Prepared(CovarianceMatrix covariance, double[] multipliers, double[] means)
        : IPreparedEstimator,
            ILinearEstimator,
            IAffineEstimator
    {
        private readonly bool _hasConstant = means.AsSpan().ContainsAnyExcept(0);
        private readonly double _meanTotal = Vectors.Sum(means);

        public bool IsDesignUnbiased => true;

        public string Variance => StandardIds.ModelVariance;

        public T? As<T>()
            where T : class => typeof(T) == typeof(ILinearEstimator) && _hasConstant ? null : this as T;

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            var weights = new double[sample.Count];
            return new(WeightsAndConstant(sample, weights) + Vectors.Dot(weights, values), []) { Values = [.. values] };
        }

        public void Weights(Sample sample, Span<double> weights)
        {
            sample.Take(multipliers.Freeze()).CopyTo(weights);
            covariance.Factor(sample.Units.AsSpan()).Solve(weights);
        }

        public double WeightsAndConstant(Sample sample, Span<double> weights)
        {
            Weights(sample, weights);
            return _meanTotal - Vectors.Dot(weights, sample.Take(means.Freeze()));
        }
    }
}
