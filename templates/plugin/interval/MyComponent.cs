namespace Example.Plugin;

/// <summary>
/// Student's interval on the scale of the logarithm, which keeps a positive estimate's bounds positive.
/// </summary>
[Component("my-component")]
public sealed class MyComponent : IInterval
{
    public ConfidenceInterval Around(IntervalContext estimate)
    {
        if (estimate.Value <= 0)
        {
            throw new NotApplicableException("an estimate that is not positive has no logarithm.");
        }

        var factor = Math.Exp(estimate.HalfWidth / estimate.Value);
        return new ConfidenceInterval(estimate.Value / factor, estimate.Value * factor);
    }
}
