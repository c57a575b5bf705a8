namespace Sampling.Systematic;

/// <summary>
/// A run of consecutive units from a random start, and then a circular systematic sample of the rest.
/// </summary>
[Component("new-systematic", Aliases = ["nss"], Citation = "Singh and Singh (1977)", Title = "new systematic sampling")]
public sealed class NewSystematic(NewSystematic.Options options) : IDesign
{
    /// <param name="Run">
    /// The number of consecutive units, u. Every pair can be drawn only if it is about as long as the interval.
    /// </param>
    public sealed record Options([Range(1, int.MaxValue)] int Run = 2);

    public ISampler Prepare(DesignContext context)
    {
        int count = context.Frame.Count,
            run = options.Run;
        var size = Sizes.Require(
            context,
            n => n >= run,
            $"n of at least its run of {run} units",
            FractionalInterval.Id
        );
        return new CircularSampler(
            count,
            size,
            size == run ? 1 : (count - run) / (size - run),
            run,
            run
        ).WarnIfNoUnbiasedVariance(context);
    }
}
