using Sampling;

namespace Test.Faulty;

/// <summary>N times the sample mean, which is unbiased only under equal probabilities.</summary>
public abstract class MeanEstimator(bool claimsUnbiased, double weightFactor) : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context) =>
        new Prepared(context.Frame.Count, claimsUnbiased, weightFactor);

    private sealed class Prepared(int units, bool claimsUnbiased, double weightFactor)
        : IPreparedEstimator,
            ILinearEstimator
    {
        public bool IsDesignUnbiased => claimsUnbiased;

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values) =>
            new(units * values.ToArray().Average(), []);

        public void Weights(Sample sample, Span<double> weights) => weights.Fill(weightFactor * units / sample.Count);
    }
}

[Component("biased")]
public sealed class Biased() : MeanEstimator(claimsUnbiased: true, weightFactor: 1);

[Component("other-weights")]
public sealed class OtherWeights() : MeanEstimator(claimsUnbiased: false, weightFactor: 1.001);

// It leaves out the finite population correction.
[Component("too-wide")]
public sealed class TooWide : IVarianceEstimator, IPreparedVariance
{
    public bool IsDesignUnbiased => true;

    public IPreparedVariance Prepare(EstimationContext context) => this;

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate) =>
        sample.Count < 2
            ? throw new NotApplicableException("one unit gives no variance.")
            : new(
                estimate.Contributions.Sum(part => Math.Pow(part - (estimate.Total / sample.Count), 2))
                    * sample.Count
                    / (sample.Count - 1),
                sample.Count - 1
            );
}

[Component("lopsided")]
public sealed class Lopsided : ICorrelationModel, ICorrelation
{
    public ICorrelation Prepare(Frame frame) => this;

    public double Between(int first, int second) =>
        first == second ? 1
        : first < second ? 0.1
        : 0.2;
}

[Component("indefinite")]
public sealed class Indefinite : ICorrelationModel, ICorrelation
{
    public ICorrelation Prepare(Frame frame) => this;

    public double Between(int first, int second) =>
        Math.Abs(first - second) switch
        {
            0 => 1,
            1 => 0.9,
            _ => 0,
        };
}

[Component("divides-by-distance")]
public sealed class DividesByDistance : IWeightRule
{
    public bool SumsToOne => false;

    public void Share(Neighbourhood around, Span<double> weights) => weights[0] = 1 / around.Nearest(1)[0].Distance;
}

[Component("half-weights")]
public sealed class HalfWeights : IWeightRule
{
    public void Share(Neighbourhood around, Span<double> weights) => weights[around.Nearest(1).Length - 1] = 0.5;
}
