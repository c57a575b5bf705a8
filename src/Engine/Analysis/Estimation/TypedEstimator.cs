using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Estimates from one sample with every method at its default. Thread-safe.</summary>
internal sealed record TypedEstimator(
    ComponentFactory Components,
    EstimationContext Context,
    Configured<IDesign> Design,
    Sample Sample
)
{
    private readonly Lazy<EstimationPlan> _plan = new(() =>
        new(Components, Context, null, null) { DesignColumns = EstimationPlan.NumericColumns(Design) }
    );
    private readonly ImmutableArray<double>? _counts = Context.Sampler.ExpectedCounts();

    public double Level { get; init; } = 0.95;

    /// <summary>A row's design weight; NaN under a purposive design.</summary>
    public double Weight(int row) => 1 / _counts?[Sample.Units[row]] ?? double.NaN;

    public DomainEstimate Estimate(IStatistic statistic, Variable variable, Domain domain)
    {
        if (statistic.Columns is [var other, ..])
        {
            throw new InputException(
                $"this statistic needs the column '{other}' too, which only a config can give it."
            );
        }

        var inference = new Inference(Components.Create<IInterval>(StandardIds.Interval), new StudentLevel(Level));
        variable = variable with { IsIndicator = _plan.Value.Rules.IsIndicator(variable.Values.AsSpan()) };
        var plan = _plan.Value.For(statistic, variable.IsIndicator, domain.IsWhole);
        return inference.Estimate(statistic, new(plan, Sample), variable, domain);
    }
}
