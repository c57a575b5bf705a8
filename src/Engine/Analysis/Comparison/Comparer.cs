using System.Runtime.ExceptionServices;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Comparison;

/// <summary>Works out the errors of strategies on one population, exactly where it can.</summary>
/// <remarks>
/// The work is cut into blocks that the study alone decides, and merged in their order, so that threads, shards and
/// interruptions change no digit. Replicate r has the same random numbers for every strategy and any number of
/// replicates: running the same trials again with more replicates adds only the missing blocks.
/// </remarks>
internal sealed record Comparer(Population Population, ComparisonSettings Settings, ComponentFactory Components)
{
    /// <summary>What is estimated. It must be of the form that the settings state.</summary>
    public Estimand Estimand { get; init; } = Estimand.Total(Components);

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The blocks to work on, given a trial's index. By default all of them.</summary>
    public Func<int, TrialPlan, Replicates, IEnumerable<WorkBlock>> Blocks { get; init; } =
        (_, plan, replicates) => plan.Blocks(replicates);

    /// <summary>Told of each new plan, with its trial's index, from any thread.</summary>
    public Action<int, TrialPlan>? OnPlan { get; init; }

    /// <summary>Told of each finished block, with its trial's index, from any thread.</summary>
    public Action<int, WorkBlock, Tally>? OnTally { get; init; }

    /// <summary>Told the share of the work that is done, from any thread but never from two at once.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Completes the trials, and gives a row for each.</summary>
    /// <param name="trials">The trials.</param>
    /// <param name="replicates">The number of replicates.</param>
    /// <param name="baseline">The name of the strategy that the others are related to; by default the first.</param>
    /// <param name="cancellation">Stops the work. What is finished stays in the trials.</param>
    public IReadOnlyList<ComparisonRow> Compare(
        IReadOnlyList<Trial> trials,
        Replicates replicates,
        string? baseline = null,
        CancellationToken cancellation = default
    )
    {
        Run(trials, replicates, cancellation);
        return ComparisonRow.Of(trials, replicates, Settings.Statistic, baseline);
    }

    /// <summary>Does the blocks that the trials still lack.</summary>
    public void Run(IReadOnlyList<Trial> trials, Replicates replicates, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var queue = new WorkQueue(trials.Count, Progress);
        ExceptionDispatchInfo? fault = null;

        void Work()
        {
            try
            {
                while (queue.Take(stop.Token) is var (index, block))
                {
                    var trial = trials[index];
                    if (block is null)
                    {
                        queue.Add(
                            index,
                            Prepare(trial, index, replicates, Math.Max(1, Threads / trials.Count), stop.Token)
                        );
                    }
                    else
                    {
                        var tally = trial.Tallies[block] = trial.Prepared!.Run(block, replicates, stop.Token);
                        OnTally?.Invoke(index, block, tally);
                    }

                    if (queue.Finish(index))
                    {
                        trial.Prepared = null;
                    }
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(exception), null);
                stop.Cancel();
                queue.Wake();
            }
        }

        Task[] others =
        [
            .. Enumerable
                .Range(1, Threads - 1)
                .Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning)),
        ];
        Work();
        Task.WaitAll(others, CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        fault?.Throw();
    }

    private List<WorkBlock> Prepare(
        Trial trial,
        int index,
        Replicates replicates,
        int threads,
        CancellationToken cancellation
    )
    {
        List<WorkBlock> Missing() =>
            [.. Blocks(index, trial.Plan!, replicates).Where(block => !trial.Tallies.ContainsKey(block))];
        if (trial.Plan is null || (trial.Prepared is null && Missing().Count > 0))
        {
            var isNew = trial.Plan is null;
            (trial.Plan, trial.Prepared) = new Planner(Population, Estimand, Settings, Components).Prepare(
                trial.Strategy!,
                trial.Size,
                threads,
                cancellation
            );
            if (isNew)
            {
                OnPlan?.Invoke(index, trial.Plan);
            }
        }

        return Missing();
    }
}
