using System.Runtime.CompilerServices;

namespace Sampling.Engine.Core.Components;

/// <summary>
/// A design made ready for a frame. It holds the sampler to its contract, so that a plugin's fault is blamed on the
/// plugin.
/// </summary>
internal sealed class PreparedDesign
{
    private const int Batch = 32;
    private readonly int _units;
    private readonly SamplerTraits _traits;
    private readonly ImmutableArray<double>? _expected;

    public PreparedDesign(Configured<IDesign> design, DesignContext context)
    {
        (Design, _units) = (design, context.Frame.Count);
        Sampler = design.Use(component => component.Prepare(context)) ?? throw Blame("prepared no sampler.");
        (_traits, _expected) = (Sampler.Traits ?? throw Blame("has no traits."), Sampler.ExpectedCounts());
        if (
            Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities is { } probabilities
                && !Within(probabilities, 1 + 1e-9)
            || (_expected is { } counts && !Within(counts, double.MaxValue))
        )
        {
            throw Blame("does not give every unit of the frame a probability from 0 to 1.");
        }
    }

    private PreparedDesign(PreparedDesign inner, ISampler sampler)
    {
        (Design, _units, Sampler) = (inner.Design, inner._units, sampler);
        (_traits, _expected) = (sampler.Traits, sampler.ExpectedCounts());
    }

    public Configured<IDesign> Design { get; }

    public ISampler Sampler { get; }

    /// <summary>The same design under a sampler of ours that amends its own.</summary>
    public PreparedDesign Around(ISampler sampler) => new(this, sampler);

    /// <summary>Draws a sample and checks it. Thread-safe.</summary>
    public Sample Draw(RandomSource random) => Checked(Sampler.Draw(random));

    /// <summary>The checked samples of consecutive streams, drawn in batches if the sampler gains by that.</summary>
    public IEnumerable<Sample> Draw(long seed, string purpose, int first, int count)
    {
        var batches = count >= Batch ? Sampler.As<IBatchSampler>() : null;
        var (random, samples) = (new RandomSource[Batch], new Sample[Batch]);
        for (var done = 0; done < count; )
        {
            var length = batches is null ? 1 : Math.Min(Batch, count - done);
            for (var k = 0; k < length; k++)
            {
                (random[k], samples[k]) = (new(seed, purpose, first + done + k), null!);
            }

            batches?.Draw(random.AsSpan(0, length), samples.AsSpan(0, length));
            for (var k = 0; k < length; k++, done++)
            {
                yield return batches is null ? Draw(random[k]) : Checked(samples[k]);
            }
        }
    }

    /// <summary>Checks a sample that the sampler lists as possible.</summary>
    public Sample Listed(Sample sample) => Checked(sample, "lists");

    /// <summary>Why this design cannot have drawn the sample, or null.</summary>
    public string? Flaw(Sample sample, Func<int, string> name)
    {
        var units = sample.Units;
        for (var row = 0; row < units.Length; row++)
        {
            if (FlawOfRow(units, row) is { } flaw)
            {
                return $"unit {name(units[row])} {flaw}";
            }
        }

        if (_traits.FixedSize is { } size && size != units.Length)
        {
            return $"it has {units.Length} units where the design promises {size}";
        }

        return sample.Reserve.Any(unit => (uint)unit >= (uint)_units) ? "a reserve unit is outside the frame" : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? FlawOfRow(ImmutableArray<int> units, int row)
    {
        var unit = units[row];
        if ((uint)unit >= (uint)_units)
        {
            return OutsideFrame;
        }

        if (row > 0 && unit == units[row - 1] && !_traits.WithReplacement)
        {
            return "is in it twice";
        }

        return _expected?[unit] == 0 ? "has probability 0" : null;
    }

    private string OutsideFrame => $"is outside the frame of {_units} units";

    private Sample Checked(Sample? sample, string verb = "drew") =>
        Flaw(sample ?? throw Blame($"{verb} no sample."), unit => $"number {unit + 1}") is { } flaw
            ? throw Blame($"{verb} an invalid sample: {flaw}.")
            : sample;

    private bool Within(ImmutableArray<double> values, double most)
    {
        foreach (var value in values.AsSpan())
        {
            if (!(value >= 0 && value <= most))
            {
                return false;
            }
        }

        return values.AsSpan().Length == _units;
    }

    private PluginException Blame(string fault) => Design.Info.Blame(fault);
}

/// <summary>A sample with the design that drew it.</summary>
internal sealed record DrawnSample(PreparedDesign Design, Sample Sample);
