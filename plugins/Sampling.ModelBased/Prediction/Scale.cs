namespace Sampling.ModelBased;

/// <summary>Where the size of the errors comes from.</summary>
public enum Scale
{
    /// <summary>The model's variance.</summary>
    Given,

    /// <summary>
    /// The sample's residuals. The model gives only the correlations and the ratios of the variances.
    /// </summary>
    Estimated,
}
