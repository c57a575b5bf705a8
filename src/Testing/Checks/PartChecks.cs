namespace Sampling.Testing;

/// <summary>The checks of the small parts of a design.</summary>
internal static class PartChecks
{
    private const int MostUnits = 300;

    public static void Run(IProbabilityRule rule, Setting setting, Findings findings)
    {
        var probabilities = rule.Compute(setting.Context);
        findings.Claim("a probability for each unit, with the sum n", () => probabilities.Values.Length
            != setting.Frame.Count
                ? Invariant($"it gave {probabilities.Values.Length} probabilities")
            : setting.Size is { } n && probabilities.WholeTotal != n
                ? Invariant($"they sum to {probabilities.Total:G8}")
            : null);
        findings.Claim("the same result each time", () =>
            probabilities.Values.SequenceEqual(rule.Compute(setting.Context).Values) ? null : "two calls disagreed"
        );
    }

    public static void Run(IDistance distance, Setting setting, Findings findings)
    {
        var space = distance.Prepare(setting.Frame);
        var units = Enumerable.Range(0, Math.Min(setting.Frame.Count, MostUnits));
        findings.Claim("finite, symmetric distances, and 0 from a unit to itself", () =>
            space.Count != setting.Frame.Count
                ? Invariant($"the space has {space.Count} units")
                : (
                    from first in units
                    from second in units
                    let apart = space.Between(first, second)
                    where
                        !(
                            apart >= 0
                            && double.IsFinite(apart)
                            && Chance.Close(apart, space.Between(second, first))
                            && (first != second || apart == 0)
                        )
                    select Invariant(
                        $"units {first + 1} and {second + 1} are {apart:G6} apart one way and {space.Between(second, first):G6} the other"
                    )
                ).FirstOrDefault()
        );
    }

    public static void Run(IAllocation allocation, Setting setting, Findings findings)
    {
        var (frame, labels) = (setting.Frame, setting.Frame.Text("stratum"));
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

        var sizes = allocation.Allocate(new(frame, strata, size));
        findings.Claim("sizes within their bounds that sum to n", () =>
            sizes.Length == strata.Count
            && sizes.Sum() == size
            && sizes.Zip(strata).All(pair => pair.First >= pair.Second.Least && pair.First <= pair.Second.Most)
                ? null
                : $"it gave {string.Join(", ", sizes)}"
        );
        findings.Claim("the same result each time", () =>
            sizes.SequenceEqual(allocation.Allocate(new(frame, strata, size))) ? null : "two calls disagreed"
        );
    }
}
