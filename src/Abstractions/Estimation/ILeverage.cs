namespace Sampling;

/// <summary>An estimator that fits a model to the sample, so that a row which pulls the fit has too small a residual.</summary>
public interface ILeverage
{
    /// <summary>Writes each row's leverage: the share, from 0 to 1, of its own value in its fitted value.</summary>
    void Leverages(Sample sample, Span<double> leverages);
}
