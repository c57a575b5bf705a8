namespace Sampling.Estimators;

/// <summary>The known total of an auxiliary variable, times the ratio of two weighted sample totals.</summary>
/// <param name="design">The weights.</param>
/// <param name="auxiliary">The auxiliary value of each unit; null for a constant 1.</param>
internal sealed class WeightedRatio(DesignWeights design, ImmutableArray<double>? auxiliary)
    : IPreparedEstimator,
        ILinearEstimator,
        ILeverage,
        IRegressionEstimator
{
    private readonly double _known = auxiliary is { } values ? design.Frame.Amounts(values).Sum() : design.Frame.Size;

    public void Weights(Sample sample, Span<double> weights)
    {
        var estimated = 0.0;
        for (var row = 0; row < sample.Count; row++)
        {
            weights[row] = design[sample.Units[row]];
            estimated += weights[row] * Auxiliary(sample.Units[row]);
        }

        if (estimated == 0)
        {
            throw new NotApplicableException(
                sample.Count == 0
                    ? "the sample is empty, so it gives no ratio."
                    : "the auxiliary variable sums to zero in this sample, so it gives no ratio. "
                        + "Use another column or estimator."
            );
        }

        var scale = _known / estimated;
        for (var row = 0; row < sample.Count; row++)
        {
            weights[row] *= scale;
        }
    }

    public void Leverages(Sample sample, Span<double> leverages)
    {
        Weights(sample, leverages);
        for (var row = 0; row < sample.Count; row++)
        {
            leverages[row] *= Auxiliary(sample.Units[row]) / _known;
        }
    }

    public StepRegression Regression(Sample sample)
    {
        var fitted = new double[sample.Count];
        Leverages(sample, fitted);
        return new(
            RegressionTerms.OfClasses(new int[sample.Count].Freeze(), 1),
            [.. Enumerable.Repeat(1.0, sample.Count)],
            sums => sums,
            new(fitted.Freeze())
        );
    }

    public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
    {
        var terms = new double[sample.Count];
        Weights(sample, terms);
        var total = 0.0;
        for (var row = 0; row < terms.Length; row++)
        {
            total += terms[row] * values[row];
        }

        var ratio = total / _known;
        for (var row = 0; row < terms.Length; row++)
        {
            terms[row] *= values[row] - (ratio * Auxiliary(sample.Units[row]));
        }

        return new(total, terms.Freeze());
    }

    private double Auxiliary(int unit) => auxiliary is { } values ? values[unit] : 1;
}
