namespace Sampling.Engine.Analysis.Drawing;

/// <summary>How often each unit is in simulated samples, before and after their sites are moved apart.</summary>
/// <param name="Before">The counts before, scaled to as many samples as those after.</param>
/// <param name="After">The counts after.</param>
/// <param name="Draws">The number of samples whose sites could be moved apart.</param>
/// <param name="Replaced">The share of their sites that were replaced.</param>
internal sealed record SpacingCounts(double[] Before, double[] After, int Draws, double Replaced)
{
    private const int FewestDraws = 40;
    private const int MostDraws = 20_000;

    // The simulation passes over about this many units, and over more where it would otherwise see too few sites.
    private const double UsualWork = 5e6;
    private const double MostWork = 3e7;
    private const double FewestSites = 20_000;

    // A sample that is found in fewer tries than one in this many has probabilities that cannot be estimated.
    private const int MostTries = 10;

    /// <summary>The counts, or null if the sites can seldom or never be moved apart.</summary>
    public static SpacingCounts? Simulate(ISampler design, Separation separation, DesignContext context)
    {
        var size = Math.Max(1, design.ExpectedCounts()!.Value.Sum());
        var work = (context.Frame.Count * design.Traits.Effort) + (design.As<Extension>() is null ? 0 : 300 * size);
        var wanted = Math.Clamp(
            Math.Max(UsualWork / work, Math.Min(FewestSites / size, MostWork / work)),
            FewestDraws,
            MostDraws
        );
        var (before, after) = (new double[context.Frame.Count], new double[context.Frame.Count]);
        var (tried, found, replaced) = (0, 0, 0L);
        for (var first = 0; tried < wanted; first += FewestDraws)
        {
            foreach (var (draft, apart) in Batch(design, separation, context, first))
            {
                tried++;
                Array.ForEach(draft.Units, unit => before[unit]++);
                if (apart is not null)
                {
                    found++;
                    replaced += apart.Added.Except(draft.Added).Count();
                    Array.ForEach(apart.Units, unit => after[unit]++);
                }
            }

            if (found * MostTries < tried)
            {
                return null;
            }
        }

        return new([.. before.Select(count => count * found / tried)], after, found, replaced / (found * size));
    }

    private static IEnumerable<(Draft Draft, Draft? Apart)> Batch(
        ISampler design,
        Separation separation,
        DesignContext context,
        int first
    )
    {
        var outcomes = new (Draft, Draft?)[FewestDraws][];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = context.Threads,
            CancellationToken = context.Cancellation,
        };
        Parallel.For(0, outcomes.Length, parallel, index =>
        {
            var random = new RandomSource(0, "minimum distance", first + index);
            outcomes[index] =
            [
                .. Draft.Simulate(design, random).Select(draft => (draft, separation.Apply(draft, random))),
            ];
        });
        return outcomes.SelectMany(outcome => outcome);
    }
}
