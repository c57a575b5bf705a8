using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>
/// Works on a shard, or on a whole study as the only shard, so that a stopped run loses at most a moment's work.
/// </summary>
internal static class ShardRun
{
    public const string PartialExtension = ".partial";

    /// <summary>Finishes a shard and saves it. The result is what to tell the user.</summary>
    public static string Complete(ShardRequest request, StudyRun run, Layout layout, Trial[] trials, Comparer comparer)
    {
        if ((run.Options.Seed ?? run.Study.Seed) is null)
        {
            throw new InputException(
                "all shards must use one seed. Add `seed` to the config, or give each the same --seed."
            );
        }

        var header = ShardHeader.Of(run, layout, request.Shard);
        if (request.Expected is { } expected && header.DifferenceFrom(expected) is { } mismatch)
        {
            throw new InputException(
                $"this worker does not match the run that sent it: {mismatch}. Give every node the same program, plugins and data."
            );
        }

        var path = Path.Combine(request.Folder, request.Shard.FileName());
        if (File.Exists(path) && !run.Options.Force)
        {
            return
                (Journal.HeaderOf(path) is { } found ? found.DifferenceFrom(header) : "it is damaged") is { } difference
                ? throw new InputException(
                    $"this is not a shard of the present study: {difference}. Replace it with --force, or write elsewhere with --out.",
                    FilePaths.Shown(path)
                )
                : $"Shard {request.Shard} was already finished, in {FilePaths.Shown(path)}.";
        }

        var journal = Resumably(header, request.Folder, trials, comparer, run.Options);
        var used = run
            .Registry.Plugins.Where(plugin => plugin.IsLoaded)
            .ToDictionary(plugin => plugin.Name, plugin => plugin.Version!.ToString());
        Journal.WriteWhole(path, header with { Plugins = used }, trials);
        journal.Discard();
        return $"Shard {request.Shard} is finished, in {FilePaths.Shown(path)}. `sampling merge` joins the {request.Shard.Count} shards.";
    }

    /// <summary>
    /// Does the work that earlier runs left. The journal is closed, and stays on disk until the caller discards it.
    /// </summary>
    public static Journal Resumably(
        ShardHeader header,
        string folder,
        Trial[] trials,
        Comparer comparer,
        RunOptions options
    )
    {
        var name =
            header.Shard == Shard.Whole ? "comparison" : Path.GetFileNameWithoutExtension(header.Shard.FileName());
        using var journal = new Journal(Path.Combine(folder, $"{name}-{header.Key()}{PartialExtension}"), header);
        if (journal.Resume(trials) is { } note)
        {
            options.OnNote?.Invoke(note);
        }

        try
        {
            (comparer with { Shard = header.Shard, Journal = journal }).Run(
                trials,
                header.Layout.Replicates,
                options.Cancellation
            );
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
