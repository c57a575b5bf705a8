namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// A design as it would be if adjusted weights were its own. Any estimator can be prepared for it, unchanged.
/// </summary>
internal sealed record ReweightedSampler(
    SamplerTraits Traits,
    ImmutableArray<double> InclusionProbabilities,
    ImmutableArray<double> ExpectedCounts,
    Func<int, PrimaryUnit> Selection
) : ISampler, IInclusionProbabilities, ISelectionCounts, IPrimaryUnits
{
    public bool AreExact => false;

    public static ReweightedSampler Of(EstimationPlan plan, Sample sample, WeightingSteps steps)
    {
        if (steps.Final.Any(weight => weight < 0))
        {
            throw new NotApplicableException(
                $"some adjusted weights are negative, and the estimator '{plan.EstimatorComponent.Id}' cannot start from those. "
                    + "Bound the weights, or name no estimator."
            );
        }

        var design = plan.Context.Sampler;
        var counts = plan.Context.RequireExpectedCounts();
        var factors = steps.ResponseRates(counts.Length);
        var used = Enumerable.Range(0, sample.Count).Where(row => steps.Final[row] != 0).ToList();

        // The rows of a unit that was drawn twice have one value, so their mean weight serves for both.
        foreach (var rows in used.GroupBy(row => sample.Units[row]))
        {
            factors[rows.Key] = 1 / (rows.Average(row => steps.Final[row]) * counts[rows.Key]);
        }

        ImmutableArray<double> Scaled(ImmutableArray<double> values) =>
            [.. values.Select((value, unit) => value * factors[unit])];

        var traits = design.Traits with { FixedSize = design.Traits.FixedSize is null ? null : used.Count };
        var probabilities = design.As<IInclusionProbabilities>()?.InclusionProbabilities ?? counts;
        return new(traits, Scaled(probabilities), Scaled(counts), FirstStage.PrimaryUnitsOf(design));
    }

    public PrimaryUnit PrimaryUnitOf(int unit) => Selection(unit);

    public string DrawOf(Sample sample, int row) => "";

    public Sample Draw(RandomSource random) => throw new NotSupportedException("Weights are adjusted, not drawn.");
}
