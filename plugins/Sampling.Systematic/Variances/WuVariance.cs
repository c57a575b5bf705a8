namespace Sampling.Systematic;

/// <summary>
/// The unbiased variance estimator of a partially systematic sample, from the squares within and between its two parts.
/// </summary>
[Component(Id, Citation = "Wu (1984)", Title = "Wu's variance estimator")]
public sealed class WuVariance(WuVariance.Options options) : IVarianceEstimator
{
    internal const string Id = "wu";

    /// <param name="Lambda">
    /// The weight of the squares within the random part against those within the systematic part.
    /// </param>
    public sealed record Options([Range(0.0, 1e6)] double Lambda = 1);

    public IPreparedVariance Prepare(EstimationContext context)
    {
        if (context.Sampler.As<IComposedVariance>() is { } composed)
        {
            return composed.Compose(this, context);
        }

        var design = PartialSampler.Of(context, Id);

        // Any other estimator weights the units equally, which is the weighted average with β = n₂/n.
        var means = context.Estimator?.As<PartMeans>()
            ?? new PartMeans(design, (double)design.RandomSize / design.Size);
        return new Prepared(design, means, options.Lambda);
    }

    private sealed class Prepared : IPreparedVariance
    {
        private readonly PartialSampler _design;
        private readonly PartMeans _means;
        private readonly double _lambda,
            _within,
            _between,
            _degrees;

        // Naidoo (2013), section 6.4.2. With σ² the population's variance (divisor N) and V that of the systematic
        // mean, E Qs = n₁(σ² − V), E Qr = c₁σ² − c₂V, E Qb = d₁σ² + d₂V, and the variance sought is α₁σ² + α₂V.
        public Prepared(PartialSampler design, PartMeans means, double lambda)
        {
            _design = design;
            _means = means;
            _lambda = lambda;
            double n1 = design.SystematicSize,
                n2 = design.RandomSize,
                k = design.Interval,
                rest = design.Rest,
                beta = means.Beta;
            var restLessOne = Math.Max(1, rest - 1);
            double c1 = (n2 - 1) * rest / restLessOne,
                c2 = c1 / Square(k - 1);
            double d1 = (rest - n2) / (n2 * restLessOne),
                d2 = (Square(k) - d1) / Square(k - 1);
            double alpha1 = Square(beta) * d1,
                alpha2 = Square(1 - (beta * k / (k - 1))) - (alpha1 / Square(k - 1));
            var determinant = (d2 * (n1 + (lambda * c1))) + (d1 * (n1 + (lambda * c2)));
            _within = ((d2 * alpha1) - (d1 * alpha2)) / determinant;
            _between = ((alpha1 * (n1 + (lambda * c2))) + (alpha2 * (n1 + (lambda * c1)))) / determinant;

            // Satterthwaite's degrees of freedom for a list in random order. Qb has only one, and often carries most of
            // the estimate.
            var betweenShare = _between * ((1 / n1) + (1 / n2));
            var mean = (_within * (n1 - 1 + (lambda * (n2 - 1)))) + betweenShare;
            var spread = (Square(_within) * (n1 - 1 + (Square(lambda) * (n2 - 1)))) + Square(betweenShare);
            _degrees = spread > 0 ? Math.Max(1, Square(mean) / spread) : 1;
        }

        public bool IsDesignUnbiased => true;

        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            var contributions = Contributions.Of(sample, estimate);
            var systematic = _design.SystematicRows(sample);
            double[] Part(bool wanted, double weight) =>
                [.. contributions.Where((_, row) => systematic[row] == wanted).Select(term => term / weight)];
            double[] first = Part(true, _means.SystematicWeight),
                second = Part(false, _means.RandomWeight);
            var within = Contributions.Squares(first) + (_lambda * Contributions.Squares(second));
            return new(
                Square(_design.Count) * ((_within * within) + (_between * Square(first.Average() - second.Average()))),
                _degrees
            );
        }

        private static double Square(double value) => value * value;
    }
}
