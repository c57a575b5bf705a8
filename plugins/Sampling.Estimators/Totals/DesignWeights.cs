namespace Sampling.Estimators;

/// <summary>The inverses of the units' inclusion probabilities or expected counts.</summary>
internal sealed class DesignWeights
{
    private readonly ImmutableArray<double> _counts;

    public DesignWeights(ImmutableArray<double> counts, EstimationContext context)
    {
        _counts = counts;
        var uncovered = counts.AsSpan().Count(0.0);
        CoverTheFrame = uncovered == 0;
        Frame = context.Frame;
        if (uncovered > 0)
        {
            context.Diagnostics.Warn(
                $"{uncovered} of the {counts.Length} units can never be drawn, and design weights do not cover "
                    + "them. Where they matter, use a model-based estimator."
            );
        }
    }

    public Frame Frame { get; }

    public bool CoverTheFrame { get; }

    public double this[int unit] =>
        _counts[unit] > 0
            ? 1 / _counts[unit]
            : throw new InputException(
                $"unit '{Frame.Id(unit)}' is in the sample, but this design can never draw it. "
                    + "Check that the sample was drawn under this design.",
                Frame.Locate(unit)
            );

    public ImmutableArray<double> OfEveryUnit() =>
        ImmutableArray.CreateRange(_counts, count => count > 0 ? 1 / count : 0);
}
