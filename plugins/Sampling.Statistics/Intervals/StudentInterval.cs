namespace Sampling.Statistics;

/// <summary>The estimate plus and minus Student's multiple of its standard error, whatever is estimated.</summary>
[Component("t", Citation = "Student (1908)", Title = "Student's distribution")]
public sealed class StudentInterval : IInterval
{
    public ConfidenceInterval Around(IntervalContext estimate) =>
        new(estimate.Value - estimate.HalfWidth, estimate.Value + estimate.HalfWidth);
}
