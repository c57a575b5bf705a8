using System.Collections.Concurrent;

namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>One strategy at one sample size, with the work done on it so far.</summary>
/// <param name="name">The strategy's name.</param>
/// <param name="size">The sample size, or null if the design decides it.</param>
internal sealed class Trial(string name, int? size)
{
    public Trial(Strategy strategy, int? size)
        : this(strategy.Name, size) => Strategy = strategy;

    public string Name => name;

    public int? Size => size;

    /// <summary>Null for a trial that was only read back from files.</summary>
    public Strategy? Strategy { get; }

    /// <summary>Null until the trial has been prepared.</summary>
    public TrialPlan? Plan { get; set; }

    /// <summary>The sampler and estimators, while the comparer holds on to them.</summary>
    public PreparedTrial? Prepared { get; set; }

    public ConcurrentDictionary<WorkBlock, Tally> Tallies { get; } = new();

    public bool IsComplete(Replicates replicates) => Plan?.Blocks(replicates).All(Tallies.ContainsKey) == true;

    /// <summary>The merged result of one kind of work.</summary>
    public Tally Merged(Pass pass, Replicates replicates)
    {
        var merged = new Tally();
        foreach (var block in Plan!.Blocks(replicates).Where(block => block.Pass == pass))
        {
            merged.Add(Tallies[block]);
        }

        return merged;
    }
}
