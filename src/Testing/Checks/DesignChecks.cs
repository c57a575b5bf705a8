using Sampling.Engine.Core.Components;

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

        if (Sampler.As<IJointProbabilities>() is { } joint && _units <= JointIdentities.MostUnits)
        {
            findings.Claim("joint probabilities", () => new JointIdentities(Sampler, joint, _units).Fault());
        }

        if (!setting.IsEdge)
        {
            NoteWhatIsTrusted();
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

    private void NoteWhatIsTrusted()
    {
        Capabilities.TrustTheRest(Sampler, findings);
        if (Sampler.Traits.UsesPermanentNumbers)
        {
            findings.Trust("its probabilities, since permanent random numbers decide the sample");
        }
        else if (Sampler.As<IInclusionProbabilities>() is { AreExact: false })
        {
            findings.Trust("its approximate probabilities, to within a tenth plus 0.02");
        }
    }

    private string? Repeats(int trials)
    {
        var again = new PreparedDesign(component, setting.Context with { Threads = 2 });
        for (var index = 0; index < trials; index++)
        {
            var first = Draw(index);
            if (!Same(first, Draw(index)) || !Same(first, again.Draw(Stream(index))))
            {
                return "one seed gave two samples. Take all randomness from the RandomSource that Draw is given";
            }
        }

        return null;
    }

    private void CheckFrequencies()
    {
        var draws = Math.Clamp(UnitDraws / _units, FewestDraws, MostDraws);
        var tally = new DrawTally(_units, Math.Min(_units, PairedUnits));
        void Count(int first, int count)
        {
            foreach (var sample in _design.Draw(1, "check", first, count))
            {
                findings.Cancellation.ThrowIfCancellationRequested();
                tally.Add(sample);
            }
        }

        Count(0, draws / 2);
        tally.Pool(Sampler);
        Count(draws / 2, draws / 2);

        if (Sampler.As<IInclusionProbabilities>() is { } probabilities)
        {
            findings.Claim("inclusion probabilities", () => tally.InclusionFault(probabilities));
        }

        if (Sampler.As<ISelectionCounts>()?.ExpectedCounts is { } counts)
        {
            findings.Claim("expected counts", () => tally.CountFault(counts));
        }

        if (Sampler.As<IJointProbabilities>() is { } joint)
        {
            findings.Claim("joint probabilities", () => tally.JointFault(joint));
        }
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
        if (support.Count > listed.SupportSize + 0.5)
        {
            return Invariant($"it has more than the {listed.SupportSize} samples stated");
        }

        var total = support.Sum(entry => entry.Probability);
        if (!Chance.Close(total, 1))
        {
            return Invariant($"its probabilities sum to {total:G8}");
        }

        var unlisted = Enumerable
            .Range(0, trials)
            .Select(Draw)
            .FirstOrDefault(sample => !chances.ContainsKey(Key(sample)));
        if (unlisted is not null)
        {
            return $"the sample {Key(unlisted)} was drawn, but is not in it";
        }

        return SupportInclusionFault(support)
            ?? SupportJointFault(support)
            ?? LogProbabilityFault(chances.Values.Take(trials));
    }

    private string? SupportInclusionFault(List<(Sample Sample, double Probability)> support)
    {
        if (
            Sampler.As<IInclusionProbabilities>() is not { AreExact: true } claim
            || Sampler.Traits.UsesPermanentNumbers
        )
        {
            return null;
        }

        var included = new double[_units];
        foreach (var (sample, probability) in support)
        {
            foreach (var unit in sample.Units.Distinct())
            {
                included[unit] += probability;
            }
        }

        var stated = claim.InclusionProbabilities;
        for (var unit = 0; unit < _units; unit++)
        {
            if (!Chance.Close(included[unit], stated[unit], 1))
            {
                return Invariant($"it gives unit {unit + 1} the inclusion probability {included[unit]:G8}, not ")
                    + Invariant($"the stated {stated[unit]:G8}");
            }
        }

        return null;
    }

    private string? SupportJointFault(List<(Sample Sample, double Probability)> support) =>
        Sampler.As<IJointProbabilities>() is { } joint
        && !Sampler.Traits.UsesPermanentNumbers
        && _units <= JointIdentities.MostUnits
            ? new JointIdentities(Sampler, joint, _units).Disagreement(support)
            : null;

    private string? LogProbabilityFault(IEnumerable<(Sample Sample, double Probability)> listed)
    {
        if (Sampler.As<ISampleProbability>() is not { } stated)
        {
            return null;
        }

        var agrees = listed.All(entry =>
            Chance.Close(Math.Exp(stated.LogProbability(entry.Sample)), entry.Probability, 1e-3)
        );
        return agrees ? null : "it disagrees with LogProbability";
    }
}
