namespace Sampling;

/// <summary>What a design or a probability rule is prepared for.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Size">The sample size asked for, or null if the config leaves it to the design.</param>
public sealed record DesignContext(Frame Frame, int? Size)
{
    /// <summary>The superpopulation that the user assumes, if any.</summary>
    public Superpopulation? Model { get; init; }

    /// <summary>Sites from a file of their own that must be in the sample, if any.</summary>
    public LegacyMarks? Legacy { get; init; }

    /// <summary>Where warnings and figures for the manifest go.</summary>
    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;

    /// <summary>The most threads that preparing, and then the first draw, may use. No result may depend on it.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Set when the user stops the run. Long searches should watch it.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told, from any thread, what share of a long search is done, from 0 to 1. Null if nobody watches.</summary>
    public Action<double>? OnProgress { get; init; }

    /// <summary>
    /// Whether the config is only being validated, and no sample will be used. A design should then refuse what it
    /// would refuse, and may leave out a long search if its sampler keeps its traits and capabilities.
    /// </summary>
    public bool IsValidating { get; init; }

    /// <summary>The sample size, checked to be at least 1 and, without replacement, at most N.</summary>
    public int RequireSize(bool withReplacement = false) =>
        Size switch
        {
            null => throw new InputException([
                new("this design needs a sample size. Give `n` under `draw`.") { LacksSize = true },
            ]),
            < 1 => throw new NotApplicableException($"the sample size must be at least 1, but n is {Size}."),
            _ when Size > Frame.Count && !withReplacement => throw new NotApplicableException(
                $"n = {Size} is more than the {Frame.Count} units of the frame. Ask for at most {Frame.Count}."
            ),
            _ => Size.Value,
        };

    /// <summary>The model, for a method that cannot do without one.</summary>
    public Superpopulation RequireModel() => Model ?? throw Superpopulation.Missing();

    /// <summary>The context of a part of the frame, such as a stratum.</summary>
    public DesignContext Subset(ImmutableArray<int> units, int? size)
    {
        var part = Frame.Subset(units);
        return this with { Frame = part, Size = size, Model = Model?.Subset(part, units) };
    }
}

/// <summary>Sites that must be in the sample.</summary>
/// <param name="Column">The column of the frame that has 1 for them, and 0 for other units.</param>
/// <param name="Avoidance">The share of their probability that the units around such a site give up.</param>
public sealed record LegacyMarks(string Column, double Avoidance);
