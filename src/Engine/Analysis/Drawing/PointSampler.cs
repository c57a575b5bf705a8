namespace Sampling.Engine.Analysis.Drawing;

/// <summary>
/// A design on candidate points, seen as one on the area or the length that they stand for. Its "probabilities" are
/// densities, in points for each square metre or metre, so that their inverses weight a sum into an integral (Cordy 1993).
/// </summary>
internal sealed class PointSampler
    : AmendedSampler,
        IInclusionProbabilities,
        ISelectionCounts,
        IComposedVariance,
        IPrimaryUnits
{
    private readonly Func<int, PrimaryUnit> _primaryOf;

    public PointSampler(ISampler inner, ImmutableArray<double> measures)
        : base(inner)
    {
        _primaryOf = FirstStage.PrimaryUnitsOf(inner);
        var densities = inner.ExpectedCounts()!.Value.AsSpan().ToArray();
        for (var unit = 0; unit < densities.Length; unit++)
        {
            densities[unit] /= measures[unit];
        }

        ExpectedCounts = densities.Freeze();

        // The formulas that need the chances of pairs are those of a finite list.
        var variance = inner.DefaultVariance();
        Traits = inner.Traits with
        {
            Estimator = null,
            Variance = variance == StandardIds.FixedSizeVariance ? StandardIds.GeneralVariance : variance,
        };
    }

    public override SamplerTraits Traits { get; }

    public ImmutableArray<double> ExpectedCounts { get; }

    public ImmutableArray<double> InclusionProbabilities => ExpectedCounts;

    public bool AreExact => Inner.As<IInclusionProbabilities>()?.AreExact ?? true;

    protected override bool KeepsPairs => false;

    public override Sample Draw(RandomSource random) => Inner.Draw(random);

    public override T? As<T>()
        where T : class => typeof(T) == typeof(ISelectionCounts) && !Traits.WithReplacement ? null : base.As<T>();

    // A density may pass 1 where the population is small, so it is the candidates' chances that tell what is certain.
    public PrimaryUnit PrimaryUnitOf(int unit) => _primaryOf(unit);

    public string DrawOf(Sample sample, int row) =>
        Inner.As<IPrimaryUnits>()?.DrawOf(sample, row)
        ?? row.ToString(System.Globalization.CultureInfo.InvariantCulture);

    // A variance estimator takes the weighted values, and needs of the design only which points chance chose.
    public IPreparedVariance Compose(IVarianceEstimator firstStage, EstimationContext context) =>
        firstStage.Prepare(context with { Sampler = Inner });
}
