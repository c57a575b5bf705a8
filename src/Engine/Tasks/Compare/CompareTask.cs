using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Compare;

/// <param name="work">Where the comparison is computed.</param>
internal sealed class CompareTask(IComparisonWork work) : StudyTask<CompareSection>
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
        if (run.Study.ModelFitter is null)
        {
            var planner = new Planner(
                Truth(section, run),
                section.EstimandOn(run.Frame),
                layout.Settings,
                run.Components
            )
            {
                IsValidating = true,
            };
            strategies.ForEach(strategy =>
                planner.Prepare(strategy, layout.Sizes[0], run.Options.Threads, run.Options.Cancellation)
            );
        }
    }

    protected override void Run(CompareSection section, StudyRun run, TaskResult result)
    {
        var groups = GroupsOfUnits(section, run);
        var layout = Lay(section, run) with { UnitRows = groups?.Rows };
        var population = Truth(section, run);
        var trials = layout.Trials([.. section.Strategies.Select(strategy => strategy.Build(run.Frame))]);
        var comparer = new Comparer(population, layout.Settings, run.Components)
        {
            Estimand = section.EstimandOn(run.Frame) with { UnitGroups = groups },
            Threads = run.Options.Threads,
            Progress = done => run.Options.OnProgress?.Invoke(Activity, done),
        };
        if (work.Complete(new(layout, trials, comparer), run, result) is { } finished)
        {
            ComparisonResult.Describe(layout, finished, result, run.Diagnostics);
        }
    }

    private static UnitGroups? GroupsOfUnits(CompareSection section, StudyRun run)
    {
        if (!section.Individual)
        {
            return null;
        }

        var groups = UnitGroups.Of(run.Frame, run.Source.IdName, section.IndividualBy, section.IndividualAgainst);
        if (groups is null)
        {
            run.Diagnostics.Warn(
                $"{IndividualResult.FileName} is not written for over {Rounding.Count(UnitGroups.MostRows)} units or "
                    + "groups. Group the units with `individual-by`."
            );
        }

        return groups;
    }

    private static Population Truth(CompareSection section, StudyRun run)
    {
        if (section.Variable is { } variable)
        {
            return Population.Known(run.Frame, variable, run.Model);
        }

        if (section.Label is not null)
        {
            return Population.Indicator(run.Frame, section.KnownName!, section.LabelledUnits(run.Frame), run.Model);
        }

        return run.Model is { } model
            ? Population.Under(model)
            : throw new InputException(
                "there is nothing to judge the strategies on. "
                    + "Give a known `variable` under `compare`, or a `model` section."
            );
    }

    private static Layout Lay(CompareSection section, StudyRun run) =>
        new(
            [.. section.Strategies.Select(strategy => strategy.Title)],
            section.N is null ? [null] : [.. section.N.All().Cast<int?>()],
            section.Baseline ?? section.Strategies[0].Title,
            section.KnownName,
            Replicates.Of(section.Replicates),
            new(run.Seed)
            {
                Statistic = section.EstimandOn(run.Frame).Form,
                StatisticLabel = section.Statistic.Value.Label ?? section.Statistic.Id,
                Method = section.Method,
                Level = section.Coverage ? section.Level : null,
                Balance = section.Balance ?? run.Frame.Coordinates is not null,
                Individual = section.Individual,
            }
        );
}
