namespace Sampling;

/// <summary>
/// A sampler whose preparation found something that the user will want to read, such as the error of an optimal sample.
/// </summary>
public interface IFindings
{
    /// <summary>A plain sentence or two, shown with the drawn sample.</summary>
    string Findings { get; }
}
