using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>A comparison that is ready to compute.</summary>
/// <param name="Layout">The shape of its results.</param>
/// <param name="Trials">A trial for each strategy and size, with no work done.</param>
/// <param name="Comparer">What does the work in this process.</param>
internal sealed record ComparisonJob(Layout Layout, Trial[] Trials, Comparer Comparer);

/// <summary>Where a comparison is computed: here, as one shard of it, or on a cluster.</summary>
internal interface IComparisonWork
{
    /// <summary>The finished trials, or null if only a share of them was asked for.</summary>
    /// <param name="job">The comparison.</param>
    /// <param name="run">The study.</param>
    /// <param name="result">Takes what is to be tidied up afterwards, or the answer for a share.</param>
    IReadOnlyList<Trial>? Complete(ComparisonJob job, StudyRun run, TaskResult result);
}

/// <summary>Computes the whole comparison in this process, resuming a stopped run where it can.</summary>
internal sealed class LocalWork : IComparisonWork
{
    public IReadOnlyList<Trial> Complete(ComparisonJob job, StudyRun run, TaskResult result)
    {
        // A frame in memory has no hash by which to recognise it again.
        if (run.Folder is null || run.Options.Frame is not null)
        {
            job.Comparer.Run(job.Trials, job.Layout.Replicates, run.Options.Cancellation);
            return job.Trials;
        }

        var header = ShardHeader.Of(run, job.Layout, Shard.Whole);
        result.Committed = ShardRun.Resumably(header, run.Folder, job, run.Options).Discard;
        return job.Trials;
    }
}
