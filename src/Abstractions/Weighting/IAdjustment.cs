namespace Sampling;

/// <summary>One step from design weights to final weights.</summary>
[ComponentKind("adjustment")]
public interface IAdjustment
{
    /// <summary>
    /// Whether it passes the weight of the rows that did not respond to those that did. It is then kept to the rows
    /// that could have responded: an ineligible unit neither gives nor takes.
    /// </summary>
    bool IsForNonResponse => false;

    /// <summary>Reads what the step needs to know of one sample.</summary>
    /// <exception cref="InputException">The step cannot be taken on this sample.</exception>
    IPreparedAdjustment Prepare(AdjustmentContext context);
}

/// <summary>What an adjustment is prepared for.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Sampler">The design that drew the sample.</param>
/// <param name="Sample">The sample, with the rows that did not respond.</param>
/// <param name="Responded">Whether each row has a value.</param>
public sealed record AdjustmentContext(Frame Frame, ISampler Sampler, Sample Sample, ImmutableArray<bool> Responded)
{
    /// <summary>The variable that the weights are for, as messages name it.</summary>
    public string Variable { get; init; } = "the variable";

    /// <summary>Whether <see cref="Frame"/> lists the population. If not, it holds only the sample's own rows.</summary>
    public bool HasFrame { get; init; } = true;

    /// <summary>The sample's own rows, with the columns of the frame and those that were observed in the field.</summary>
    public Frame Observed
    {
        get => field ?? Frame.Subset(Sample.Units);
        init;
    }

    /// <summary>Whether each row turned out to belong to the population. Null if all did.</summary>
    public ImmutableArray<bool>? Eligible { get; init; }

    /// <summary>Whether a row turned out to belong to the population.</summary>
    public bool IsEligible(int row) => Eligible is not { } eligible || eligible[row];

    /// <summary>Where warnings and figures for the manifest go.</summary>
    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;
}

/// <summary>An adjustment made ready for one sample. Immutable and thread-safe.</summary>
public interface IPreparedAdjustment
{
    /// <summary>Takes the step. A replicate variance calls it again with other weights, some of them 0.</summary>
    /// <param name="weights">The weight of each row so far. A row whose weight is 0 must keep it.</param>
    /// <exception cref="InputException">The step cannot be taken from these weights.</exception>
    AdjustedWeights Adjust(ImmutableArray<double> weights);
}

/// <summary>The outcome of one step.</summary>
/// <param name="Weights">The new weight of each row; 0 for one that is no longer used.</param>
public sealed record AdjustedWeights(ImmutableArray<double> Weights)
{
    /// <summary>What was done, as a clause in the past tense, for the report.</summary>
    public string? Description { get; init; }

    /// <summary>
    /// Carries the contributions of an estimate back through the step, so that its variance allows for the step.
    /// Without it, that is done by changing each weight in turn, which suits only small samples.
    /// </summary>
    public Func<ImmutableArray<double>, StepContributions>? Linearise
    {
        get => field ?? (Regression is { } stated ? contributions => stated.Value.Linearise(contributions) : null);
        init;
    }

    /// <summary>The linearisation as a regression, in place of <see cref="Linearise"/>. Many domains then cost little.</summary>
    public Lazy<StepRegression>? Regression { get; init; }

    /// <summary>The step as replicates are to repeat it, where they must keep something that the full sample settled.</summary>
    public IPreparedAdjustment? InReplicates { get; init; }

    /// <summary>Says, as a clause, what final weights no longer achieve of the step's aim. Null if they achieve it.</summary>
    public Func<ImmutableArray<double>, string?>? Undone { get; init; }

    /// <summary>For a step that models response: the chance that any unit of the frame would have responded.</summary>
    public Func<int, double>? ResponseRateOf { get; init; }
}

/// <summary>The contributions of an estimate before a step.</summary>
/// <param name="Contributions">
/// For each row, its earlier weight times the derivative of the estimate by that weight.
/// </param>
public sealed record StepContributions(ImmutableArray<double> Contributions)
{
    /// <summary>
    /// Each row's variance due to response, from which no finite population correction may take away. Empty for none.
    /// </summary>
    public ImmutableArray<double> ResponseVariances { get; init; } = [];

    /// <summary>The most degrees of freedom that the step leaves.</summary>
    public double DegreesOfFreedom { get; init; } = double.PositiveInfinity;
}
