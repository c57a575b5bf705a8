namespace Sampling.Correlation;

/// <summary>The same correlation between any two units.</summary>
/// <remarks>It cannot be fitted: one population cannot tell a shared effect from the mean.</remarks>
[Component("constant", Title = "a constant correlation")]
public sealed class Constant(Constant.Options options) : ICorrelationModel
{
    /// <param name="Rho">The correlation, from −1/(N − 1) to 1.</param>
    public sealed record Options([Range(-1.0, 1.0)] double Rho);

    public ICorrelation Prepare(Frame frame)
    {
        BlockCorrelation.Check(options.Rho, frame.Count, "the frame's");
        return new BlockCorrelation(null, [options.Rho]);
    }
}
