namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>Where a figure comes from.</summary>
internal enum Source
{
    None,

    /// <summary>Exactly, from every possible sample.</summary>
    Support,

    /// <summary>Exactly, from the moments of the estimator's weights.</summary>
    Moments,
    Simulation,
}

/// <summary>A kind of work on a trial.</summary>
internal enum Pass
{
    Support,
    Moments,
    Simulation,
    Individual,
}

/// <summary>A piece of work whose result depends on nothing but the study and these three values.</summary>
/// <param name="Pass">The kind of work.</param>
/// <param name="First">Its first replicate.</param>
/// <param name="Count">Its number of replicates; zero for exact work.</param>
internal sealed record WorkBlock(Pass Pass, int First = 0, int Count = 0);

/// <summary>How many replicates a comparison simulates.</summary>
/// <param name="Main">For a mean squared error.</param>
/// <param name="Side">For a figure that needs draws of its own, such as coverage beside an exact error.</param>
internal readonly record struct Replicates(int Main, int Side)
{
    /// <summary>The number that the user states, or the defaults.</summary>
    public static Replicates Of(int? stated) => new(stated ?? 10_000, stated ?? 2_000);
}

/// <summary>
/// What preparing a strategy at one size decided. With the tallies of its blocks, it is all that a row needs.
/// </summary>
internal sealed record TrialPlan
{
    // Bounds the results that are kept, so that memory does not grow with the replicates.
    private const int MostBlocks = 1024;

    /// <summary>The source of the mean squared error and the bias; none if the strategy does not apply.</summary>
    public Source Error { get; init; }

    public Source Coverage { get; init; }

    public Source Balance { get; init; }

    public Source Individual { get; init; }

    /// <summary>The number of units in the frame.</summary>
    public int Units { get; init; }

    /// <summary>The expected sample size, where the design states it exactly.</summary>
    public double? MeanSize { get; init; }

    /// <summary>The analysis of variance of a known variable, for a design that offers one.</summary>
    public IntraclassAnalysis? Intraclass { get; init; }

    /// <summary>The design and estimator in words, with their citations.</summary>
    public string? Description { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The most samples whose balance is measured on a frame. Balance costs a pass over the frame, and varies little on
    /// a large one.
    /// </summary>
    public static int MostBalanced(int units) => Math.Max(20, 20_000_000 / units);

    /// <summary>The number of samples that the simulation draws.</summary>
    public int Draws(Replicates replicates) =>
        Error == Source.Simulation ? replicates.Main
        : Coverage == Source.Simulation ? replicates.Side
        : Balance == Source.Simulation ? Math.Min(replicates.Side, MostBalanced(Units))
        : 0;

    /// <summary>All the work, in the order in which its results are merged.</summary>
    public IEnumerable<WorkBlock> Blocks(Replicates replicates)
    {
        if (Error == Source.Support)
        {
            yield return new(Pass.Support);
        }

        if (Error == Source.Moments)
        {
            yield return new(Pass.Moments);
        }

        if (Individual != Source.None)
        {
            yield return new(Pass.Individual, 0, Individual == Source.Simulation ? replicates.Side : 0);
        }

        var draws = Draws(replicates);
        var length = Math.Max(
            Math.Clamp(50_000 / Math.Max(1, Units), 1, 250),
            (int)Math.Ceiling((double)draws / MostBlocks)
        );
        for (long first = 0; first < draws; first += length)
        {
            yield return new(Pass.Simulation, (int)first, (int)Math.Min(length, draws - first));
        }
    }
}
