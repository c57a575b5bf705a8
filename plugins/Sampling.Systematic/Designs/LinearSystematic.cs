namespace Sampling.Systematic;

/// <summary>
/// Takes every k-th unit from a random start among the first k. Unless N is a multiple of k, the size is random.
/// </summary>
[Component(Id, Aliases = ["lss"], Citation = "Madow and Madow (1944)", Title = "linear systematic sampling")]
public sealed class LinearSystematic(LinearSystematic.Options options) : SingleStart(Reversal.None)
{
    internal const string Id = "linear-systematic";

    /// <param name="Interval">k. By default N/n, rounded down. With it, leave out <c>n</c>.</param>
    /// <param name="AnySize">Whether to accept an n that does not divide N. The sample then has more than n units, or may.</param>
    public sealed record Options(
        [Range(1, int.MaxValue)] int? Interval = null,
        [Formerly("false")] bool AnySize = true
    );

    public override ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        if (options.Interval is null && (!options.AnySize || count % context.RequireSize() == 0))
        {
            return base.Prepare(context);
        }

        var interval = options.Interval is { } given ? Checked(given, context) : count / context.RequireSize();
        var (fewest, extra) = Math.DivRem(count, interval);
        if (options.Interval is null)
        {
            var sizes = extra == 0 ? $"{fewest}" : $"{fewest} or {fewest + 1}";
            context.Diagnostics.Warn(
                $"N = {count} is not a multiple of n = {context.Size}, so an interval of {interval} gives {sizes} units. "
                    + $"'{FractionalInterval.Id}' gives exactly n."
            );
        }

        if (extra == 0)
        {
            return new SegmentSampler(new Segment(0, interval, fewest, Reversal.None)).WarnIfNoUnbiasedVariance(
                context
            );
        }

        SystematicSampler.WarnOfNoUnbiasedVariance(context);
        return new UnevenSampler(count, interval);
    }

    private static int Checked(int interval, DesignContext context)
    {
        if (context.Size is not null)
        {
            throw new NotApplicableException("`interval` settles the sample size. Leave out `n`, or `interval`.");
        }

        return interval <= context.Frame.Count
            ? interval
            : throw new NotApplicableException(
                $"`interval` is {interval}, which is more than the {context.Frame.Count} units, so the sample could be empty."
            );
    }
}
