namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The part of an estimate that a sample could not give. The parts after it are missing too.</summary>
internal enum Shortfall
{
    None,

    /// <summary>The domain has no sampled unit.</summary>
    NoUnits,
    NoEstimate,
    NoVariance,
    NegativeVariance,

    /// <summary>The domain rests on one primary unit.</summary>
    NoFreedom,

    /// <summary>The interval would have no width, although the domain is no census.</summary>
    NoVariation,
    NoInterval,
}

/// <summary>One statistic of one variable in one domain. What could not be estimated is NaN.</summary>
/// <param name="Count">The number of rows that it rests on.</param>
/// <param name="Measure">The kind of number that it is.</param>
internal sealed record DomainEstimate(int Count, Measure Measure)
{
    public double Value { get; init; } = double.NaN;

    public double StandardError { get; init; } = double.NaN;

    public double Lower { get; init; } = double.NaN;

    public double Upper { get; init; } = double.NaN;

    public double DegreesOfFreedom { get; init; } = double.NaN;

    public double DesignEffect { get; init; } = double.NaN;

    /// <summary>For a quantile, what it gains with the share that it inverts. Otherwise 1.</summary>
    public double Slope { get; init; } = 1;

    public Shortfall Shortfall { get; init; }

    /// <summary>The reason for the shortfall, where a method gave one.</summary>
    public string? Refusal { get; init; }

    public IReadOnlyList<Caution> Cautions { get; init; } = [];

    /// <summary>Whether there is anything to say against taking it at face value.</summary>
    public bool HasCaution => Shortfall != Shortfall.None || Cautions.Count > 0;

    /// <summary>The reason for the shortfall, in the form that a method gives its refusal.</summary>
    public string? Reason =>
        Refusal
        ?? Shortfall switch
        {
            Shortfall.NoUnits => "the domain has no sampled unit.",
            Shortfall.NegativeVariance => "the variance estimate is negative.",
            Shortfall.NoFreedom => "the domain has only one sampled unit or cluster that was drawn at random, or none.",
            Shortfall.NoVariation => "the sample shows no variation, which does not show that the population has none.",
            _ => null,
        };

    public DomainEstimate With(Caution caution) => this with { Cautions = [.. Cautions, caution] };

    public DomainEstimate Lacking(Shortfall shortfall, NotApplicableException? refusal = null) =>
        this with
        {
            Shortfall = shortfall,
            Refusal = refusal?.Problems[0].Message,
        };
}
