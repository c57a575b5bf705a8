namespace Sampling;

/// <summary>A sampler whose samples nearly reproduce the totals of some columns.</summary>
public interface IBalanced
{
    /// <summary>The balancing columns, each with a value for every unit. The sample size is balanced besides.</summary>
    IReadOnlyList<ImmutableArray<double>> BalancingColumns { get; }
}
