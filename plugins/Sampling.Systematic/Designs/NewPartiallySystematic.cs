namespace Sampling.Systematic;

/// <summary>
/// A few random units from one window and a circular systematic sample of the rest, so that every pair of units can be
/// drawn at any n above 1.
/// </summary>
[Component(Id, Aliases = ["npss"], Citation = "Leu and Tsui (1996)", Title = "new partially systematic sampling")]
public sealed class NewPartiallySystematic(NewPartiallySystematic.Options options) : IDesign
{
    internal const string Id = "new-partially-systematic";

    /// <param name="Random">
    /// The number of units drawn at random in the window, u. By default Leu and Tsui's choice, which is 2 when n
    /// divides N.
    /// </param>
    /// <param name="BalancedModified">
    /// Whether to sample the list in its balanced modified order, as Naidoo (2013, section 9.2) proposes.
    /// </param>
    public sealed record Options([Range(2, int.MaxValue)] int? Random = null, bool BalancedModified = false);

    public ISampler Prepare(DesignContext context)
    {
        int count = context.Frame.Count,
            least = options.Random ?? 2;
        var size = Sizes.Require(
            context,
            n => n >= least,
            $"n of at least its {least} random units",
            FractionalInterval.Id
        );
        var (picks, interval) = options.Random is { } given
            ? (given, IntervalFor(count, size, given))
            : Recommended(count, size);
        var sampler = new CircularSampler(count, size, interval, (int)Window(count, size, picks, interval), picks);
        return options.BalancedModified
            ? new RearrangedSampler(sampler, RearrangedSampler.BalancedModifiedOrder(count, size))
            : sampler;
    }

    private static long Window(int count, int size, int picks, int interval) =>
        count - ((long)(size - picks) * interval);

    // The nearest whole number to N/(n − 1), unless that leaves the window too short for every pair to be possible
    // (Naidoo 2013, Theorem 7.6).
    private static int IntervalFor(int count, int size, int picks)
    {
        var nearest = (int)Math.Round(count / (size - 1.0), MidpointRounding.AwayFromZero);
        return count % size != 0 && Window(count, size, picks, nearest) >= Math.Max(picks, nearest)
            ? nearest
            : count / size;
    }

    // Leu and Tsui's rules, as Naidoo (2013, section 7.2.1) gives them.
    private static (int Picks, int Interval) Recommended(int count, int size)
    {
        int shorter = count / (size - 1),
            longer = (count / size) + 1;
        if (count % size == 0)
        {
            return (2, count / size);
        }

        if (shorter == 1 || shorter >= longer)
        {
            return (shorter == 1 ? Math.Max(2, size / 2) : 2, shorter);
        }

        var picks = ((size + longer - 1) / longer) + 1;
        double Unevenness(int interval) => Math.Abs(((double)Window(count, size, picks, interval) / picks) - interval);
        return (picks, picks < longer && Unevenness(longer) < Unevenness(shorter) ? longer : shorter);
    }
}
