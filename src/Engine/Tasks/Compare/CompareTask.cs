using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>Asks the task for one shard of the work, saved to a folder in place of the usual results.</summary>
/// <param name="Shard">The shard.</param>
/// <param name="Folder">Where its file goes. Other shards may be writing there too.</param>
/// <param name="Expected">The study that it must belong to, if another process sent the work.</param>
internal sealed record ShardRequest(Shard Shard, string Folder, ShardHeader? Expected = null);

/// <summary>Has other processes do the work.</summary>
internal interface IShardDispatcher
{
    /// <summary>
    /// Returns once every shard of the study is finished, with the folder that holds them. That folder is deleted after
    /// the merge.
    /// </summary>
    string Dispatch(ShardHeader study, string outputFolder, RunOptions options);
}

internal sealed class CompareTask : StudyTask<CompareSection>
{
    public const string TaskName = "compare";
    public const string Activity = "Comparing";

    public override string Name => TaskName;

    public override string Summary => "Compare strategies by their errors, exactly where possible.";

    protected override void Check(CompareSection section, StudyRun run)
    {
        var layout = Lay(section, run);
        var strategies = section.Strategies.Select(strategy => strategy.Build(run.Frame)).ToList();

        // The model may be complete only once an earlier task has fitted it.
        if (!StudyTask.All.Any(task => task.ReplacesModel && run.Study[task.Name] is not null))
        {
            var planner = new Planner(Truth(section, run), section.Estimand, layout.Settings, run.Components);
            strategies.ForEach(strategy =>
                planner.Prepare(strategy, layout.Sizes[0], run.Options.Threads, run.Options.Cancellation)
            );
        }
    }

    protected override void Run(CompareSection section, StudyRun run, TaskResult result)
    {
        var (layout, population) = (Lay(section, run), Truth(section, run));
        var trials = layout.Trials([.. section.Strategies.Select(strategy => strategy.Build(run.Frame))]);
        var comparer = new Comparer(population, layout.Settings, run.Components)
        {
            Estimand = section.Estimand,
            Threads = run.Options.Threads,
            Progress = done => run.Options.OnProgress?.Invoke(Activity, done),
        };
        switch (run.Options.TaskSettings)
        {
            case ShardRequest request:
                result.Answer = ShardRun.Complete(request, run, layout, trials, comparer);
                return;
            case IShardDispatcher dispatcher:
                var study = ShardHeader.Of(run, layout, Shard.Whole);
                var folder = dispatcher.Dispatch(study, run.Folder!, run.Options);
                trials = ShardSet.Read([folder], study).Trials;
                result.Committed = () => Directory.Delete(folder, recursive: true);
                break;

            // A frame in memory has no hash by which to recognise it again.
            case var _ when run.Folder is null || run.Options.Frame is not null:
                comparer.Run(trials, layout.Replicates, run.Options.Cancellation);
                break;
            default:
                result.Committed = ShardRun
                    .Resumably(ShardHeader.Of(run, layout, Shard.Whole), run.Folder!, trials, comparer, run.Options)
                    .Discard;
                break;
        }

        ComparisonResult.Describe(layout, trials, result, run.Diagnostics);
    }

    private static Population Truth(CompareSection section, StudyRun run) =>
        section.Variable is { } variable ? Population.Known(run.Frame, variable, run.Model)
        : run.Model is { } model ? Population.Under(model)
        : throw new InputException(
            "there is nothing to judge the strategies on. Give a known `variable` under `compare`, or a `model` section."
        );

    private static Layout Lay(CompareSection section, StudyRun run) =>
        new(
            [.. section.Strategies.Select(strategy => strategy.Title)],
            section.N is null ? [null] : [.. section.N.All().Cast<int?>()],
            section.Baseline ?? section.Strategies[0].Title,
            section.Variable,
            Replicates.Of(section.Replicates),
            new(run.Seed)
            {
                Statistic = section.Estimand.Form,
                StatisticLabel = section.Statistic.Value.Label ?? section.Statistic.Id,
                Method = section.Method,
                Level = section.Coverage ? section.Level : null,
                Balance = section.Balance ?? run.Frame.Coordinates is not null,
                Individual = section.Individual,
            }
        );
}
