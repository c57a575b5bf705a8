namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>Finds the designs whose error here may owe something to the order of the rows, or to luck.</summary>
internal static class Doubts
{
    // No advantage is enough.
    private const double Unbounded = 1e100;

    private const int UnitsInStretch = 4,
        MostStretches = 32;

    // A design that follows the list gives each stretch its share within one unit, which is a variance of at most 1/4
    // where chance gives about 4.
    private const double EvenlyShared = 0.25;

    public static Doubt? About(SharedDesign design, Contest contest)
    {
        var (request, standIn) = (contest.Request, contest.StandIn);
        var counts = design.Sampler.ExpectedCounts()!.Value;
        if (!request.OrderIsMeaningful && FollowsTheList(counts, [.. design.Samples(0, contest.Budget.First)]))
        {
            return new(Unbounded, "it follows the order of the rows, which is taken to be an accident");
        }

        if (
            standIn.IsThinned
            && request.OrderIsMeaningful
            && design.Sampler.As<IEnumerableSupport>()?.SupportSize <= 4.0 * counts.Length
        )
        {
            return new(Unbounded, "its error hangs on the spacing of the rows, which thinning the frame has changed");
        }

        if (!contest.Criterion.IsKnown)
        {
            return null;
        }

        var allowance = SelectionBias.Allowance(
            [.. design.Samples(0, Math.Min(SelectionBias.Samples, contest.Budget.First))],
            counts
        );
        return allowance > 1
            ? new(
                allowance,
                $"it has so few different samples that its advantage on {request.Targets[0].Column} may be luck"
            )
            : null;
    }

    /// <summary>Whether stretches of the list get their shares of the sample far more evenly than by chance.</summary>
    public static bool FollowsTheList(ImmutableArray<double> counts, IReadOnlyList<Sample> samples)
    {
        var chance = counts.Sum(count => count * Math.Max(0, 1 - count));
        var stretches = Math.Min(MostStretches, (int)(chance / UnitsInStretch));
        if (stretches < 3)
        {
            return false;
        }

        var stretchOf = new int[counts.Length];
        var expected = new double[stretches];
        var before = 0.0;
        for (var unit = 0; unit < counts.Length; unit++)
        {
            stretchOf[unit] = Math.Min(stretches - 1, (int)(before / chance * stretches));
            expected[stretchOf[unit]] += counts[unit];
            before += counts[unit] * Math.Max(0, 1 - counts[unit]);
        }

        double Unevenness(Sample sample)
        {
            double[] gaps = [.. expected];
            foreach (var unit in sample.Units)
            {
                gaps[stretchOf[unit]]--;
            }

            return gaps.Sum(gap => gap * gap) / chance;
        }

        return samples.Average(Unevenness) < EvenlyShared;
    }
}
