namespace Sampling;

/// <summary>The primary units that chance put in one sample, numbered from 0, with their strata. Immutable.</summary>
public sealed class FirstStage
{
    private FirstStage(int[] ofRows, List<PrimaryUnit> units)
    {
        OfRows = ofRows.Freeze();
        Units = units;
        var strata = new int[units.Count];
        List<int> sizes = [];
        Dictionary<long, int> numbers = [];
        for (var primary = 0; primary < strata.Length; primary++)
        {
            if (primary > 0 && units[primary].Stratum == units[primary - 1].Stratum)
            {
                strata[primary] = strata[primary - 1];
            }
            else if (!numbers.TryGetValue(units[primary].Stratum, out strata[primary]))
            {
                numbers[units[primary].Stratum] = strata[primary] = sizes.Count;
                sizes.Add(0);
            }

            sizes[strata[primary]]++;
        }

        Strata = strata.Freeze();
        StratumSizes = sizes;
    }

    /// <summary>The primary unit of each row of the sample, or −1 for a row that is certain.</summary>
    public ImmutableArray<int> OfRows { get; }

    /// <summary>The primary units. One that was drawn twice is here twice.</summary>
    public IReadOnlyList<PrimaryUnit> Units { get; }

    /// <summary>The stratum of each primary unit, from 0.</summary>
    public ImmutableArray<int> Strata { get; }

    /// <summary>The number of primary units drawn in each stratum.</summary>
    public IReadOnlyList<int> StratumSizes { get; }

    /// <summary>Groups the rows of a sample.</summary>
    /// <exception cref="NotApplicableException">The design is purposive.</exception>
    public static FirstStage Of(ISampler sampler, Sample sample)
    {
        var primaryOf = PrimaryUnitsOf(sampler);
        var grouped = sampler.As<IPrimaryUnits>();
        var ofRows = new int[sample.Count];
        List<PrimaryUnit> units = new(sample.Count > 0 && primaryOf(sample.Units[0]).Size == 1 ? sample.Count : 0);
        Dictionary<(int First, string Draw), int> clusters = [];
        for (var row = 0; row < ofRows.Length; row++)
        {
            var primary = primaryOf(sample.Units[row]);
            if (primary.IsCertain)
            {
                ofRows[row] = -1;
                continue;
            }

            var key = (primary.First, primary.WithReplacement ? grouped?.DrawOf(sample, row) ?? "" : "");
            if (primary.Size > 1 && clusters.TryGetValue(key, out ofRows[row]))
            {
                continue;
            }

            ofRows[row] = units.Count;
            units.Add(primary);
            if (primary.Size > 1)
            {
                clusters.Add(key, ofRows[row]);
            }
        }

        return new(ofRows, units);
    }

    /// <summary>The primary unit of any unit of the frame, whatever the sampler says of itself. Thread-safe.</summary>
    /// <exception cref="NotApplicableException">The design is purposive.</exception>
    public static Func<int, PrimaryUnit> PrimaryUnitsOf(ISampler sampler)
    {
        var counts = sampler.ExpectedCounts()
            ?? throw new NotApplicableException("a purposive design has no primary units.");
        if (sampler.As<IPrimaryUnits>() is { } grouped)
        {
            return grouped.PrimaryUnitOf;
        }

        var withReplacement = sampler.Traits.WithReplacement;
        if (sampler.As<IStrata>() is not { } strata)
        {
            return unit => new(0, unit, counts[unit], withReplacement);
        }

        // A stratum goes by a hash of its label, so that nothing need be kept.
        return unit =>
            new(
                (long)(new RandomSource(0, strata.StratumOf(unit)).NextBits() >> 24),
                unit,
                counts[unit],
                withReplacement
            );
    }
}
