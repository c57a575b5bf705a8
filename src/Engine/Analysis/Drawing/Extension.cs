namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Enlarges an earlier sample to one with the inclusion probabilities of a larger design.</summary>
/// <remarks>
/// Outside the earlier sample a unit needs the chance (π₂ − π₁) / (1 − π₁). Steering the new units into the gaps would
/// change that chance by an unknown amount. So the earlier sample is hidden among fresh draws of its own design, all are
/// enlarged at random, and the new units are then swapped among them until each whole is well spread. No step can tell
/// the real sample from the others, and a swap keeps the number of times that each unit is used. Each of them, the real
/// one too, therefore holds each unit with the chance that it had before the swaps.
/// </remarks>
internal sealed class Extension : AmendedSampler
{
    private const double Tolerance = 1e-9;

    private readonly ISampler _earlier;
    private readonly Sample? _actual;
    private readonly Frame _frame;
    private readonly Strata _strata;
    private readonly ImmutableArray<double> _targets;
    private readonly double[] _chances;
    private readonly int _rows;

    /// <param name="larger">The design at the larger size.</param>
    /// <param name="earlier">The earlier design.</param>
    /// <param name="actual">The earlier sample, or null if the sampler is only to be simulated.</param>
    /// <param name="frame">The frame of both.</param>
    /// <exception cref="NotApplicableException">The one cannot be enlarged to the other.</exception>
    public Extension(ISampler larger, ISampler earlier, Sample? actual, Frame frame)
        : base(larger)
    {
        (_earlier, _actual, _frame) = (earlier, actual, frame);
        Require(earlier, "the earlier design");
        Require(larger, "this design");
        var (before, size) = (earlier.Traits.FixedSize!.Value, larger.Traits.FixedSize!.Value);
        if (size <= before)
        {
            throw new NotApplicableException(
                $"the earlier sample has {before} units, and n is {size}. n counts them too: raise it above {before}."
            );
        }

        _strata = new(larger, frame.Count);
        _targets = larger.ExpectedCounts()!.Value;
        _chances = Chances(earlier.ExpectedCounts()!.Value);
        _rows = size switch
        {
            <= 500 => 32,
            <= 20_000 => 16,
            _ => 6,
        };
    }

    public override ImmutableArray<int> Kept => _actual?.Units ?? [];

    public override Sample Draw(RandomSource random)
    {
        var earlier = EarlierSamples(random);
        var row = random.Next(_rows);
        earlier[row] = [.. DesignColumns.InOrder(_actual!).Select(place => _actual!.Units[place])];
        var added = Enlarge(earlier, random)[row];
        random.Shuffle<int>(added);

        // A draw of the larger design lends its columns: the earlier units take the first places in its order of use.
        var pattern = Inner.Draw(random);
        var waiting = earlier[row]
            .Concat(added)
            .GroupBy(_strata.Of)
            .ToDictionary(units => units.Key, units => new Queue<int>(units));
        var units = new int[pattern.Count];
        foreach (var place in DesignColumns.InOrder(pattern))
        {
            units[place] = waiting[_strata.Of(pattern.Units[place])].Dequeue();
        }

        return DesignColumns.With(pattern, units, Reserve(pattern, units, random), _frame, _targets);
    }

    public override IReadOnlyList<Draft> Simulate(RandomSource random)
    {
        var earlier = EarlierSamples(random);
        return [.. Enlarge(earlier, random).Select((added, row) => new Draft(earlier[row], added, []))];
    }

    private static void Require(ISampler sampler, string which)
    {
        var reason = sampler.Traits switch
        {
            { WithReplacement: true } => "draws with replacement",
            { UsesPermanentNumbers: true } => "follows permanent random numbers",
            { FixedSize: null } => "has a random size",
            { Enlargement: Enlargement.None } => "has a pattern, a balance or stages that added units would break",
            _ => sampler.ExpectedCounts() is null ? "is purposive" : null,
        };
        if (reason is not null)
        {
            throw new NotApplicableException(
                $"`extends` cannot enlarge this sample, since {which} {reason}. It takes simple random sampling, the "
                    + "spread designs without balance, and the high-entropy designs such as Sampford's, with or without strata."
            );
        }
    }

    private double[] Chances(ImmutableArray<double> before)
    {
        var chances = new double[_frame.Count];
        for (var unit = 0; unit < chances.Length; unit++)
        {
            if (_targets[unit] < before[unit] * (1 - Tolerance))
            {
                throw new NotApplicableException(
                    $"unit '{_frame.Id(unit)}'{_strata.Where(_strata.Of(unit))} had the inclusion probability "
                        + $"{Rounding.Significant(before[unit])}, and would now have {Rounding.Significant(_targets[unit])}. "
                        + "Adding units cannot lower a chance. Raise n, or keep the earlier probabilities and allocation."
                );
            }

            var gap = _targets[unit] - before[unit];
            chances[unit] = gap > Tolerance * before[unit] ? Math.Min(1, gap / (1 - before[unit])) : 0;
        }

        return chances;
    }

    private int[][] EarlierSamples(RandomSource random)
    {
        List<int[]> samples = [];
        while (samples.Count < _rows)
        {
            samples.AddRange(Draft.Simulate(_earlier, random.Fork()).Select(draft => draft.Units));
        }

        int[][] rows = [.. samples.Take(_rows)];
        random.Shuffle<int[]>(rows);
        return rows;
    }

    /// <summary>The units to add to each of some earlier samples.</summary>
    private int[][] Enlarge(int[][] earlier, RandomSource random)
    {
        var counts = _strata.Tally(earlier[0]);
        if (earlier.Any(sample => !_strata.Tally(sample).SequenceEqual(counts)))
        {
            throw new NotApplicableException(
                "the earlier design did not draw a fixed number in each of this design's strata. Keep the earlier strata."
            );
        }

        List<GroupedSite> sites =
        [
            .. earlier.SelectMany((sample, row) => sample.Select(unit => new GroupedSite(unit, row, null))),
        ];
        foreach (var (stratum, units) in _strata.Units.Index())
        {
            var wanted = (int)Math.Round(units.Sum(unit => _targets[unit])) - counts[stratum];
            var held = Array.ConvertAll(earlier, sample =>
                sample.Where(unit => _strata.Of(unit) == stratum).ToHashSet()
            );
            var added = wanted == 0 ? [] : new TopUp(units, _chances, held, wanted).Draw(random);
            sites.AddRange(
                added.SelectMany((row, number) => row.Select(unit => new GroupedSite(unit, number, stratum)))
            );
        }

        GroupedSite[] all = [.. sites];
        if (Traits.Enlargement == Enlargement.Spread)
        {
            Interleaving.Improve(all, _rows, Inner.As<ISpread>()?.Space ?? _frame.Space, random);
        }

        var byRow = all.Where(site => site.Kind is not null).ToLookup(site => site.Group, site => site.Unit);
        return [.. Enumerable.Range(0, _rows).Select(row => byRow[row].ToArray())];
    }

    // The pattern's own reserves, and for any that is now in the sample, one of the pattern's units that is not.
    private int[] Reserve(Sample pattern, int[] sample, RandomSource random)
    {
        var taken = sample.ToHashSet();
        int[] spare = [.. pattern.Units.Where(unit => !taken.Contains(unit))];
        random.Shuffle<int>(spare);
        var waiting = spare.GroupBy(_strata.Of).ToDictionary(units => units.Key, units => new Queue<int>(units));
        return [.. pattern.Reserve.Select(unit => taken.Contains(unit) ? waiting[_strata.Of(unit)].Dequeue() : unit)];
    }
}
