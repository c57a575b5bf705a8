using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>Computes one shard of a comparison, and saves it to a folder in place of the usual results.</summary>
/// <param name="shard">The shard.</param>
/// <param name="folder">Where its file goes. Other shards may be writing there too.</param>
/// <param name="expected">The study that it must belong to, if another process sent the work.</param>
internal sealed class ShardWork(Shard shard, string folder, ShardHeader? expected = null) : IComparisonWork
{
    public IReadOnlyList<Trial>? Complete(ComparisonJob job, StudyRun run, TaskResult result)
    {
        var header = CheckedHeader(job, run);
        var path = Path.Combine(folder, shard.FileName());
        if (File.Exists(path) && !run.Options.Force)
        {
            RequireSameStudy(path, header);
            result.Answer = $"Shard {shard} was already finished, in {FilePaths.Shown(path)}.";
            return null;
        }

        var journal = ShardRun.Resumably(header, folder, job, run.Options);
        var finished = header with
        {
            Plugins = run.Registry.LoadedVersions(),
            PluginHashes = run.Registry.LoadedHashes(),
            Defaults = new(run.Components.CorrectedDefaults),
        };
        Journal.WriteWhole(path, finished, job.Trials);
        journal.Discard();
        result.Answer =
            $"Shard {shard} is finished, in {FilePaths.Shown(path)}. `sampling merge` joins the {shard.Count} shards.";
        return null;
    }

    private static void RequireSameStudy(string path, ShardHeader header)
    {
        var difference = Journal.HeaderOf(path) is { } found ? found.DifferenceFrom(header) : "it is damaged";
        if (difference is not null)
        {
            throw new InputException(
                $"this is not a shard of the present study: {difference}. "
                    + "Replace it with --force, or write elsewhere with --out.",
                FilePaths.Shown(path)
            );
        }
    }

    private ShardHeader CheckedHeader(ComparisonJob job, StudyRun run)
    {
        if ((run.Options.Seed ?? run.Study.Seed) is null)
        {
            throw new InputException(
                "all shards must use one seed. Add `seed` to the config, or give each the same --seed."
            );
        }

        var header = ShardHeader.Of(run, job.Layout, shard);
        if (expected is not null && header.DifferenceFrom(expected) is { } mismatch)
        {
            throw new InputException(
                $"this worker does not match the run that sent it: {mismatch}. "
                    + "Give every node the same program, plugins and data."
            );
        }

        return header;
    }
}
