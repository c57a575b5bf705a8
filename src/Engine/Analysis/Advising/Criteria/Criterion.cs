using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>A linear estimate: a constant, plus each unit's value times its weight.</summary>
internal readonly ref struct WeightedUnits(ReadOnlySpan<int> units, ReadOnlySpan<double> weights, double constant)
{
    public ReadOnlySpan<int> Units { get; } = units;

    public ReadOnlySpan<double> Weights { get; } = weights;

    public double Constant { get; } = constant;
}

/// <summary>A total that is to be estimated.</summary>
/// <param name="Target">The variable, or null for that of the model.</param>
/// <param name="Domain">The domain's label, or null for the whole frame.</param>
/// <param name="Total">Its expected value.</param>
/// <param name="Cv">The coefficient of variation to reach, if any.</param>
/// <param name="Magnitude">The sum of its absolute terms.</param>
internal sealed record Quantity(AdviceTarget? Target, string? Domain, double Total, double? Cv, double Magnitude)
{
    public bool HasCv => Math.Abs(Total) > 1e-13 * Magnitude;

    /// <summary>The squared error that counts as a loss of 1, which is the most that the target allows.</summary>
    public double Allowed => Math.Pow((Cv ?? 1) * (HasCv ? Total : Magnitude), 2) is > 0 and var allowed ? allowed : 1;

    public string Name =>
        $"{Target?.Column ?? "the total"}{(Domain is null ? "" : $" in {string.Join('/', Target!.By)} '{Domain}'")}";
}

/// <summary>What strategies are judged by: the squared errors of some totals, in each of some cases. Thread-safe.</summary>
/// <remarks>
/// Figures come case by case, and within a case by quantity. The first case is the one whose precision is promised.
/// </remarks>
internal abstract class Criterion
{
    public abstract int Cases { get; }

    public abstract IReadOnlyList<Quantity> Quantities { get; }

    public int Figures => Cases * Quantities.Count;

    /// <summary>Whether a sample's error is that on one population, and so tells little of the strategy's.</summary>
    public abstract bool IsKnown { get; }

    /// <summary>The one population with the one total, if that is all there is to judge.</summary>
    public virtual Population? Single => null;

    /// <summary>Writes the squared errors of a linear estimate, and gives the expected error of the first.</summary>
    public abstract double Errors(WeightedUnits sample, Span<double> squares);

    /// <summary>The same for an estimator that states no weights.</summary>
    public abstract double Errors(Sample sample, IPreparedEstimator estimator, int replicate, Span<double> squares);

    /// <summary>The expected variances among the units, from which the errors of simple random sampling follow.</summary>
    public abstract double[] UnitVariances();

    /// <summary>A rough loss for any design with these probabilities, in each of the cases that differ in it.</summary>
    public abstract double[] Screen(ImmutableArray<double> probabilities, double rate);

    /// <summary>The populations on which intervals are tried.</summary>
    public abstract IReadOnlyList<Population> Examples();
}
