namespace Sampling;

/// <summary>A sampler that can tell a sample which it could not have drawn, beyond what its traits and probabilities show.</summary>
public interface ISampleCheck
{
    /// <summary>Why it cannot have drawn the sample, as a clause; null if it may have.</summary>
    string? Flaw(Sample sample);
}
