using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Testing;

/// <summary>Holds a design to what its sampler says of itself.</summary>
internal sealed class DesignChecks(Configured<IDesign> component, Setting setting, Findings findings)
{
    // 100,000 draws show a probability of 0.25 to be 5% off. Larger frames get fewer, and pairs are taken among the
    // first units.
    private const int MostDraws = 100_000,
        FewestDraws = 2000,
        UnitDraws = 20_000_000,
        PairedUnits = 60,
        MostListed = 50_000,
        Batched = 203;

    private readonly PreparedDesign _design = new(component, setting.Context);
    private readonly int _units = setting.Frame.Count;

    private ISampler Sampler => _design.Sampler;

    public void Run()
    {
        var trials = setting.IsEdge ? 20 : 200;
        if (
            !findings.Claim("valid samples of the promised size", () =>
                Enumerable
                    .Range(0, trials)
                    .Select(index => Sampler.Draw(Stream(index)))
                    .Select(sample => _design.Flaw(sample, unit => Invariant($"{unit + 1}")))
                    .FirstOrDefault(flaw => flaw is not null)
            ) || !findings.Claim("the same sample from the same seed", () => Repeats(trials))
        )
        {
            return;
        }

        if (Sampler.As<IBatchSampler>() is not null)
        {
            findings.Claim("batches", () =>
                _design.Draw(1, "check", 0, Batched).Index().All(drawn => Same(drawn.Item, Draw(drawn.Index)))
                    ? null
                    : "a batch holds a sample that its generator does not give alone"
            );
        }

        if (Sampler.ExpectedCounts() is { } expected && Sampler.Traits.FixedSize is { } size)
        {
            findings.Claim("inclusion probabilities", () =>
                Math.Abs(expected.Sum() - size) <= 1e-6 * size
                    ? null
                    : Invariant($"they sum to {expected.Sum():G6}, but every sample has {size} units")
            );
        }

        if (
            !setting.IsEdge
            && findings.Claim("thread safety", () => Threads.Disagreement(trials, Draw, Same))
            && Sampler.ExpectedCounts() is not null
            && !Sampler.Traits.UsesPermanentNumbers
        )
        {
            CheckFrequencies();
        }

        if (Sampler.As<IEnumerableSupport>() is { SupportSize: <= MostListed } listed)
        {
            findings.Claim("the list of samples", () => CheckSupport(listed, trials));
        }
    }

    private static RandomSource Stream(int index) => new(1, "check", index);

    private static bool Same(Sample a, Sample b) =>
        a.Units.SequenceEqual(b.Units) && a.Reserve.SequenceEqual(b.Reserve);

    private static string Key(Sample sample) => string.Join(' ', sample.Units.Select(unit => unit + 1));

    private Sample Draw(int index) => _design.Draw(Stream(index));

    private string? Repeats(int trials)
    {
        var again = new PreparedDesign(component, setting.Context with { Threads = 2 });
        return Enumerable
            .Range(0, trials)
            .All(index =>
                Draw(index) is var first && Same(first, Draw(index)) && Same(first, again.Draw(Stream(index)))
            )
            ? null
            : "one seed gave two samples. Take all randomness from the RandomSource that Draw is given";
    }

    private void CheckFrequencies()
    {
        var (draws, paired) = (Math.Clamp(UnitDraws / _units, FewestDraws, MostDraws), Math.Min(_units, PairedUnits));
        var (hits, rows, squares, together) = (
            new long[_units],
            new double[_units],
            new double[_units],
            new long[paired, paired]
        );
        var (distinct, largest) = (new List<int>(), 1);
        for (var index = 0; index < draws; index++)
        {
            findings.Cancellation.ThrowIfCancellationRequested();
            var units = Draw(index).Units;
            distinct.Clear();
            for (int row = 0, next = 0; row < units.Length; row = next)
            {
                for (; next < units.Length && units[next] == units[row]; next++)
                {
                    rows[units[row]]++;
                }

                (hits[units[row]], squares[units[row]], largest) = (
                    hits[units[row]] + 1,
                    squares[units[row]] + ((next - row) * (next - row)),
                    Math.Max(largest, next - row)
                );
                if (units[row] < paired)
                {
                    distinct.ForEach(earlier => together[earlier, units[row]]++);
                    distinct.Add(units[row]);
                }
            }
        }

        if (Sampler.As<IInclusionProbabilities>() is { InclusionProbabilities: var stated } claim)
        {
            // Probabilities that are called approximate may be off by a tenth, and 0.02 more.
            double Nearest(int unit) =>
                claim.AreExact
                    ? stated[unit]
                    : Math.Clamp((double)hits[unit] / draws, (0.9 * stated[unit]) - 0.02, (1.1 * stated[unit]) + 0.02);
            findings.Claim("inclusion probabilities", () =>
                Enumerable
                    .Range(0, _units)
                    .Where(unit => Chance.Contradicts(hits[unit], draws, Nearest(unit), _units))
                    .Select(unit =>
                        Invariant(
                            $"unit {unit + 1} is stated to have {stated[unit]:G4}, but was in {(double)hits[unit] / draws:G4} of {draws} samples"
                        )
                    )
                    .FirstOrDefault()
            );
        }

        if (Sampler.As<ISelectionCounts>()?.ExpectedCounts is { } counts)
        {
            findings.Claim("expected counts", () =>
                Enumerable
                    .Range(0, _units)
                    .Where(unit => Chance.Contradicts(rows[unit], squares[unit], largest, draws, counts[unit], _units))
                    .Select(unit =>
                        Invariant(
                            $"unit {unit + 1} is stated to have {counts[unit]:G4} rows on average, but had {rows[unit] / draws:G4}"
                        )
                    )
                    .FirstOrDefault()
            );
        }

        if (Sampler.As<IJointProbabilities>() is { } joint)
        {
            findings.Claim("joint probabilities", () =>
                Enumerable
                    .Range(0, paired)
                    .SelectMany(second =>
                        Enumerable
                            .Range(0, second + 1)
                            .Select(first =>
                                PairFault(
                                    joint,
                                    first,
                                    second,
                                    first == second ? hits[first] : together[first, second],
                                    draws,
                                    paired * paired
                                )
                            )
                    )
                    .FirstOrDefault(fault => fault is not null)
            );
        }
    }

    private static string? PairFault(
        IJointProbabilities joint,
        int first,
        int second,
        long hits,
        int draws,
        int comparisons
    )
    {
        var (stated, pair) = (joint.JointProbability(first, second), Invariant($"units {first + 1} and {second + 1}"));
        return !Chance.Close(stated, joint.JointProbability(second, first), 1)
                ? $"{pair} get two values, by the order of asking"
            : Chance.Contradicts(hits, draws, stated, comparisons)
                ? Invariant(
                    $"{pair} are stated to have {stated:G4}, but were together in {(double)hits / draws:G4} of {draws} samples"
                )
            : joint.AllPairsPossible
            && stated <= 0
            && joint.JointProbability(first, first) > 0
            && joint.JointProbability(second, second) > 0
                ? $"all pairs are stated to be possible, but {pair} are not"
            : null;
    }

    private string? CheckSupport(IEnumerableSupport listed, int trials)
    {
        var support = listed.Support().Take(MostListed + 1).ToList();
        var chances = support
            .GroupBy(entry => Key(entry.Sample))
            .ToDictionary(
                group => group.Key,
                group => (group.First().Sample, Probability: group.Sum(entry => entry.Probability))
            );
        var included = new double[_units];
        foreach (var (sample, probability) in support)
        {
            foreach (var unit in sample.Units.Distinct())
            {
                included[unit] += probability;
            }
        }

        return support.Count > listed.SupportSize + 0.5
                ? Invariant($"it has more than the {listed.SupportSize} samples stated")
            : !Chance.Close(support.Sum(entry => entry.Probability), 1)
                ? Invariant($"its probabilities sum to {support.Sum(entry => entry.Probability):G8}")
            : Enumerable.Range(0, trials).Select(Draw).FirstOrDefault(sample => !chances.ContainsKey(Key(sample)))
                is { } stray
                ? $"the sample {Key(stray)} was drawn, but is not in it"
            : Sampler.As<IInclusionProbabilities>() is { AreExact: true, InclusionProbabilities: var stated }
            && !Sampler.Traits.UsesPermanentNumbers
            && Enumerable.Range(0, _units).FirstOrDefault(unit => !Chance.Close(included[unit], stated[unit], 1), -1)
                is >= 0
                    and var off
                ? Invariant(
                    $"it gives unit {off + 1} the inclusion probability {included[off]:G8}, not the stated {stated[off]:G8}"
                )
            : Sampler.As<ISampleProbability>() is { } likely
            && chances
                .Values.Take(trials)
                .Any(entry => !Chance.Close(Math.Exp(likely.LogProbability(entry.Sample)), entry.Probability, 1e-3))
                ? "it disagrees with LogProbability"
            : null;
    }
}
