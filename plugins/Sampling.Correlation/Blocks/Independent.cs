namespace Sampling.Correlation;

/// <summary>No correlation between units.</summary>
[Component("independent", Title = "independent errors")]
public sealed class Independent : ICorrelationModel
{
    public ICorrelation Prepare(Frame frame) => new BlockCorrelation(null, [0]);
}
