namespace Sampling.Correlation;

/// <summary>No correlation between units.</summary>
[Component("independent")]
public sealed class Independent : ICorrelationModel
{
    public ICorrelation Prepare(Frame frame) => new BlockCorrelation(null, [0]);
}
