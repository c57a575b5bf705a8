namespace Sampling.Testing;

/// <summary>The checks of the small parts of a design.</summary>
internal static class PartChecks
{
    private const int MostUnits = 300;

    public static void Run(IProbabilityRule rule, Setting setting, Findings findings)
    {
        var probabilities = rule.Compute(setting.Context);
        findings.Claim("a probability for each unit, with the sum n", () => ProbabilityFault(probabilities, setting));
        findings.Claim("the same result each time", () =>
            probabilities.Values.SequenceEqual(rule.Compute(setting.Context).Values) ? null : "two calls disagreed"
        );
    }

    public static void Run(IDistance distance, Setting setting, Findings findings)
    {
        var space = distance.Prepare(setting.Frame);
        findings.Claim("finite, symmetric distances, and 0 from a unit to itself", () =>
            DistanceFault(space, setting.Frame.Count)
        );
    }

    public static void Run(IAllocation allocation, Setting setting, Findings findings)
    {
        var context = Allocating(allocation, setting);
        var (_, strata, size) = context;
        var sizes = allocation.Allocate(context);
        findings.Claim("sizes within their bounds that sum to n", () =>
            sizes.Length == strata.Count
            && sizes.Sum() == size
            && sizes.Zip(strata).All(pair => pair.First >= pair.Second.Least && pair.First <= pair.Second.Most)
                ? null
                : $"it gave {string.Join(", ", sizes)}"
        );
        findings.Claim("the same result each time", () =>
            sizes.SequenceEqual(allocation.Allocate(context)) ? null : "two calls disagreed"
        );
    }

    public static AllocationContext Allocating(IAllocation allocation, Setting setting)
    {
        var frame = setting.Frame;
        var labels = setting.Frame.Text("stratum");
        List<Stratum> strata =
        [
            .. Enumerable
                .Range(0, frame.Count)
                .GroupBy(unit => labels[unit].ToString())
                .Select(units => new Stratum(units.Key, [.. units], 1, units.Count())),
        ];
        if (
            (allocation.OwnSize(frame, strata) ?? setting.Size) is not { } size
            || size < strata.Count
            || size > frame.Count
        )
        {
            throw new NotApplicableException(
                "an allocation's case needs an n from the number of strata to the number of units."
            );
        }

        return new(frame, strata, size);
    }

    private static string? ProbabilityFault(UnitProbabilities probabilities, Setting setting)
    {
        if (probabilities.Values.Length != setting.Frame.Count)
        {
            return Invariant($"it gave {probabilities.Values.Length} probabilities");
        }

        var missesSize = setting.Size is { } n && probabilities.WholeTotal != n;
        return missesSize ? Invariant($"they sum to {probabilities.Total:G8}") : null;
    }

    private static string? DistanceFault(Space space, int units)
    {
        if (space.Count != units)
        {
            return Invariant($"the space has {space.Count} units");
        }

        var tried = Math.Min(units, MostUnits);
        for (var first = 0; first < tried; first++)
        {
            for (var second = 0; second < tried; second++)
            {
                var there = space.Between(first, second);
                var back = space.Between(second, first);
                var isDistance = there >= 0 && double.IsFinite(there) && (first != second || there == 0);
                if (!isDistance || !Chance.Close(there, back))
                {
                    return Invariant(
                        $"units {first + 1} and {second + 1} are {there:G6} apart one way and {back:G6} the other"
                    );
                }
            }
        }

        return null;
    }
}
