namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>
/// Works on a shard, or on a whole study as the only shard, so that a stopped run loses at most a moment's work.
/// </summary>
internal static class ShardRun
{
    public const string PartialExtension = ".partial";

    /// <summary>
    /// Does the work that earlier runs left. The journal is closed, and stays on disk until the caller discards it.
    /// </summary>
    public static Journal Resumably(ShardHeader header, string folder, ComparisonJob job, RunOptions options)
    {
        var name =
            header.Shard == Shard.Whole ? "comparison" : Path.GetFileNameWithoutExtension(header.Shard.FileName());
        using var journal = new Journal(Path.Combine(folder, $"{name}-{header.Key()}{PartialExtension}"), header);
        if (journal.Resume(job.Trials) is { } note)
        {
            options.OnNote?.Invoke(note);
        }

        try
        {
            var comparer = job.Comparer with
            {
                Blocks = header.Shard.Blocks,
                OnPlan = journal.Add,
                OnTally = journal.Add,
            };
            comparer.Run(job.Trials, header.Layout.Replicates, options.Cancellation);
            return journal;
        }
        catch (OperationCanceledException)
        {
            journal.Save();
            options.OnNote?.Invoke("The work so far is saved. The same command goes on from here.");
            throw;
        }
    }
}
