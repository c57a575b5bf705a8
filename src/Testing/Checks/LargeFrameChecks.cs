using System.Diagnostics;
using Sampling.Engine.Core.Components;

namespace Sampling.Testing;

/// <summary>Holds a design to its probabilities on frames of realistic size, with fewer draws.</summary>
internal sealed class LargeFrameChecks
{
    // Past the reach of a 16-bit index, and with more pairs than a 32-bit number can count.
    private const int HugeUnits = 100_000,
        HugeSize = 200;
    private const int MostDraws = 1000,
        MostHugeDraws = 60,
        PurposiveDraws = 3;

    // A design that needs more than this for each unit of the large frame may be quadratic, and is spared the huge one.
    private const double LeanBytes = 2000,
        LeanSeconds = 2e-5;

    private static readonly TimeSpan Drawing = TimeSpan.FromSeconds(5);
    private static readonly Lazy<Frame> Huge = new(() => Setting.Standard(HugeUnits));

    private readonly PreparedDesign _design;
    private readonly Findings _findings;
    private readonly int _units;
    private readonly bool _isLean;

    private LargeFrameChecks(Configured<IDesign> component, Setting setting, Findings findings)
    {
        var clock = Stopwatch.StartNew();
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        _design = new(component, setting.Context with { Cancellation = findings.Cancellation });
        _design.Draw(new(1, "check"));
        _findings = findings;
        _units = setting.Frame.Count;
        _isLean =
            GC.GetAllocatedBytesForCurrentThread() - allocated <= LeanBytes * _units
            && clock.Elapsed.TotalSeconds <= LeanSeconds * _units;
    }

    private ISampler Sampler => _design.Sampler;

    public static void Run(CheckCase check, Findings findings)
    {
        LargeFrameChecks? large = null;
        var isChecked = TimeLimit.Run(findings, Setting.Large(check), (setting, own) =>
        {
            large = new(check.Design!, setting, own);
            large.Check(MostDraws);
        });
        if (!isChecked || findings.CaseHasFailed)
        {
            return;
        }

        if (!large!._isLean || large.Sampler.ExpectedCounts() is null)
        {
            findings.Trust(Invariant($"frames of over {large._units} units"));
            return;
        }

        var huge = Setting.Of(check, "a huge frame", Huge.Value, check.N ?? HugeSize);
        TimeLimit.Run(findings, [huge], (setting, own) =>
            new LargeFrameChecks(check.Design!, setting, own).Check(MostHugeDraws)
        );
    }

    private void Check(int mostDraws)
    {
        var expected = Sampler.Traits.UsesPermanentNumbers ? null : Sampler.ExpectedCounts();
        var samples = Draw(expected is null ? PurposiveDraws : mostDraws);
        if (expected is { } counts)
        {
            _findings.Claim("probabilities on a large frame", () =>
                StretchFault(samples, counts) ?? UnitFault(samples)
            );
        }

        if (Sampler.As<IJointProbabilities>() is { } joint && _units <= JointIdentities.MostUnits)
        {
            _findings.Claim("joint probabilities", () => new JointIdentities(Sampler, joint, _units).Fault());
        }
    }

    // A slow design gets fewer draws, which weakens the tests and leaves their false alarms as rare.
    private List<Sample> Draw(int most)
    {
        var clock = Stopwatch.StartNew();
        var samples = new List<Sample>();
        while (samples.Count < most && (samples.Count < PurposiveDraws || clock.Elapsed < Drawing))
        {
            _findings.Cancellation.ThrowIfCancellationRequested();
            samples.Add(_design.Draw(new(1, "check", samples.Count)));
        }

        return samples;
    }

    private string? UnitFault(List<Sample> samples)
    {
        var tally = new DrawTally(_units, 0);
        samples.ForEach(tally.Add);
        return Sampler.As<IInclusionProbabilities>() is { } stated ? tally.InclusionFault(stated) : null;
    }

    // Few draws say little of one unit, but much of the share of the sample that falls before each point of the frame.
    private string? StretchFault(List<Sample> samples, ImmutableArray<double> expected)
    {
        var total = expected.Sum();
        var mostRows = Sampler.Traits.FixedSize ?? (2 * total);
        if (Sampler.Traits.FixedSize is not null && Math.Abs(total - mostRows) > 1e-6 * mostRows)
        {
            return Invariant($"they sum to {total:G6}, but every sample has {mostRows} units");
        }

        if (samples.Exists(sample => sample.Count > mostRows))
        {
            return null;
        }

        int[] cuts = [100, 256, 1000, 10_000, 32_768, 65_536, _units / 4, _units / 2, 3 * _units / 4];
        foreach (var cut in cuts.Where(cut => cut < _units).Order())
        {
            var stated = expected.Skip(cut).Sum();
            var seen = samples.Average(sample => sample.Units.Count(unit => unit >= cut));
            var isApproximate = Sampler.As<IInclusionProbabilities>() is { AreExact: false };
            var nearest = isApproximate ? Math.Clamp(seen, 0.9 * stated, 1.1 * stated) : stated;
            if (Chance.Contradicts(seen / mostRows * samples.Count, samples.Count, nearest / mostRows, cuts.Length))
            {
                return Invariant($"the units after the first {cut} should give a sample {stated:G4} rows on average, ")
                    + Invariant($"but gave {seen:G4} in {samples.Count} samples");
            }
        }

        return null;
    }
}
