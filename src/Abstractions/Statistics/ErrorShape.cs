namespace Sampling;

/// <summary>What a sample shows of its estimate's distribution beyond the standard error, from the terms of its primary units.</summary>
public sealed record ErrorShape
{
    /// <summary>The covariance of the estimate with its variance estimate, over the cube of the standard error. For a simple mean it is the skewness over √n.</summary>
    public double Skewness { get; init; }

    /// <summary>The degrees of freedom that the variance estimate has in effect, where a few terms make most of it (Satterthwaite 1946).</summary>
    public double EffectiveFreedom { get; init; } = double.PositiveInfinity;

    /// <summary>The jackknife's standard error over the linearised one, which leverage makes too small.</summary>
    public double LeverageFactor { get; init; } = 1;

    /// <summary>The number of equally weighted primary units that the domain's sample is worth (Kish 1965).</summary>
    public double EffectiveSize { get; init; }

    /// <summary>The estimated number of the domain's units that were left to chance.</summary>
    public double RandomUnits { get; init; }

    /// <summary>The share of those that is in the sample, as the finite population correction counts it.</summary>
    public double SampledShare { get; init; }

    /// <summary>The estimated number of all the domain's units.</summary>
    public double Units { get; init; }

    /// <summary>The sum of the variable over the sampled units that were not left to chance.</summary>
    public double CertainTotal { get; init; }
}
