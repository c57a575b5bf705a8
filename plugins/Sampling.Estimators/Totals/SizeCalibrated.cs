namespace Sampling.Estimators;

/// <summary>Calibrates to N and to the total of the sizes that the probabilities follow. It is near Horvitz–Thompson for a variable that grows with the size, and near Hájek for one that does not.</summary>
[Component(
    "size-calibrated",
    Citation = "Deville and Särndal (1992)",
    Title = "calibration to the number of units and their total size"
)]
public sealed class SizeCalibrated : IEstimator
{
    private const int FewestForSlope = 3;

    // The fit takes the variance to grow as this power of the size: midway between the usual 1 and 2. With less, the
    // large units set the intercept, and a variable that follows the size loses much in a small sample.
    private const double VariancePower = 1.5;

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        if (context.Frame.Measures is not null)
        {
            throw new NotApplicableException(
                "this estimator needs a list of units. For an area or a length, use 'hajek'."
            );
        }

        var design = new DesignWeights(context.RequireExpectedCounts(), context);
        var primaryOf = FirstStage.PrimaryUnitsOf(context.Sampler);
        var isRandom = new double[context.Frame.Count];
        var sizes = new double[isRandom.Length];
        var variances = new double[isRandom.Length];
        for (var unit = 0; unit < sizes.Length; unit++)
        {
            // A certainty unit takes no part, and keeps its weight. The units of a cluster share its size.
            var primary = primaryOf(unit);
            isRandom[unit] = primary.IsCertain ? 0 : 1;
            sizes[unit] = isRandom[unit] * primary.ExpectedCount / primary.Size;
            variances[unit] = sizes[unit] > 0 ? Math.Pow(sizes[unit], VariancePower) : 1;
        }

        CalibrationTerm[] terms =
        [
            new("the number of units", unit => isRandom[unit], isRandom.Sum()),
            new("the size", unit => sizes[unit], sizes.Sum()),
        ];
        return new Prepared(new(design, terms, variances.Freeze()), new(design, null), sizes.Freeze());
    }

    /// <summary>A sample too small or too even to show a slope gets the weighted mean, which is the same fit without one.</summary>
    private sealed class Prepared(Calibration withSlope, WeightedRatio level, ImmutableArray<double> sizes)
        : IPreparedEstimator,
            ILinearEstimator,
            ILeverage,
            IRegressionEstimator
    {
        public StepRegression Regression(Sample sample) => ((IRegressionEstimator)Fitting(sample)).Regression(sample);

        public void Weights(Sample sample, Span<double> weights) =>
            ((ILinearEstimator)Fitting(sample)).Weights(sample, weights);

        public void Leverages(Sample sample, Span<double> leverages) =>
            ((ILeverage)Fitting(sample)).Leverages(sample, leverages);

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values) =>
            Fitting(sample).Estimate(sample, values);

        private IPreparedEstimator Fitting(Sample sample)
        {
            var random = sample.Take(sizes).Where(size => size > 0).ToList();
            var showsSlope = random.Count >= FewestForSlope && random.Max() - random.Min() > 1e-6 * random.Max();
            return showsSlope ? withSlope : level;
        }
    }
}
