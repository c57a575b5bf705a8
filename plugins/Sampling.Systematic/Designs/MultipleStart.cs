namespace Sampling.Systematic;

/// <summary>Joins several smaller systematic samples, whose differences give an unbiased variance estimate.</summary>
[Component(
    "multiple-start",
    Aliases = ["mlss"],
    Variants = ["starts: 3"],
    Citation = "Gautschi (1957)",
    Title = "multiple-start systematic sampling"
)]
public sealed class MultipleStart(MultipleStart.Options options) : IDesign
{
    /// <param name="Of">
    /// The design of each start. Without replacement it is linear, balanced, modified, balanced modified or remainder
    /// systematic sampling; with, any design.
    /// </param>
    /// <param name="Starts">The number of starts, which share the sample size equally.</param>
    /// <param name="Replacement">Whether the starts are drawn independently, so that units may repeat.</param>
    public sealed record Options(
        [DefaultComponent(LinearSystematic.Id)] IDesign Of,
        [Range(2, 10_000)] int Starts = 2,
        bool Replacement = false
    );

    public ISampler Prepare(DesignContext context)
    {
        var (of, starts, replacement) = options;
        int count = context.Frame.Count,
            size = context.RequireSize(replacement);
        if (of is RemainderBalancedModified && !replacement)
        {
            return new RemainderBalancedModified(new(starts)).Prepare(context);
        }

        bool Suits(int n) => n % starts == 0 && (of is not SingleStart || count % (n / starts) == 0);
        if (!Suits(size))
        {
            var need =
                of is SingleStart
                    ? $"n to be {starts} times a divisor of N"
                    : $"n to be a multiple of its {starts} starts";
            throw Sizes.Refusal(size, count, Suits, need, NewPartiallySystematic.Id);
        }

        if (replacement)
        {
            // A single start's warning about pairs is not true of several.
            var each = context with { Size = size / starts, Diagnostics = IDiagnostics.None };
            var sampler = new RepeatedSampler(of.Prepare(each), starts);
            if (sampler.InclusionProbabilities.Contains(0))
            {
                context.Diagnostics.Warn(
                    "some units can never be drawn by the design of each start, so no estimator is design-unbiased."
                );
            }

            return sampler;
        }

        return of is SingleStart single
            ? new SegmentSampler(new Segment(0, count / (size / starts), size / starts, single.Reversal, starts))
            : throw new NotApplicableException(
                "starts drawn without replacement need a design whose samples never overlap: linear, "
                    + "balanced, modified, balanced modified or remainder "
                    + "systematic sampling. For any other, set `replacement: true`."
            );
    }
}

/// <summary>
/// Joins several smaller balanced modified systematic samples, whose differences give an unbiased variance estimate.
/// </summary>
[Component(
    "multiple-start-balanced-modified",
    Aliases = ["mbmss"],
    Variants = ["starts: 3"],
    Citation = "Naidoo (2013)",
    Title = "multiple-start balanced modified systematic sampling"
)]
public sealed class MultipleStartBalancedModified(MultipleStartBalancedModified.Options options) : IDesign
{
    /// <param name="Starts">The number of starts, which share the sample size equally.</param>
    public sealed record Options([Range(2, 10_000)] int Starts = 2);

    public ISampler Prepare(DesignContext context) =>
        new MultipleStart(new(new BalancedModifiedSystematic(), options.Starts)).Prepare(context);
}
