using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>A design made ready once, whose samples serve all its estimators and every later question. Thread-safe.</summary>
internal sealed class SharedDesign
{
    // The most units, over all samples, that are kept.
    private const int MostKept = 50_000;

    private readonly List<Sample> _kept = [];
    private readonly long _seed;
    private readonly int _mostKept;

    public SharedDesign(Offer<IDesign> offer, DesignContext context, long seed)
    {
        var diagnostics = new RunDiagnostics(null);
        (Offer, _seed) = (offer, seed);
        Prepared = new(offer.Component, context with { Diagnostics = diagnostics });
        Warnings = diagnostics.Take().Warnings;
        _mostKept = Math.Clamp(MostKept / context.Size!.Value, 8, 400);
    }

    public Offer<IDesign> Offer { get; }

    public string Name => Offer.Name;

    public PreparedDesign Prepared { get; }

    public ISampler Sampler => Prepared.Sampler;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The samples of some replicates. A replicate has the same random numbers in every design.</summary>
    public IEnumerable<Sample> Samples(int first, int count)
    {
        var end = first + count;
        List<Sample> kept;
        lock (_kept)
        {
            _kept.AddRange(Drawn(_kept.Count, Math.Min(end, _mostKept)).ToList());
            kept = _kept[Math.Min(first, _kept.Count)..Math.Min(end, _kept.Count)];
        }

        return kept.Concat(Drawn(first + kept.Count, end));
    }

    private IEnumerable<Sample> Drawn(int first, int end) =>
        Prepared.Draw(_seed, "advise", first, Math.Max(0, end - first));
}
