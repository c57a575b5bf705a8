using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

internal sealed class AdviseTask : StudyTask<AdviseSection>
{
    public override string Name => "advise";

    public override string Summary => "Rank every installed design, and recommend one.";

    public override string Heading => "Advice";

    public override int Prominence => 0;

    protected override void Check(AdviseSection section, StudyRun run) => Prepare(section, run);

    protected override void Run(AdviseSection section, StudyRun run, TaskResult result)
    {
        var (population, catalogue) = Prepare(section, run);
        var request = new AdviceRequest(run.Frame, run.Components, run.Seed)
        {
            N = section.N,
            Cv = section.Cv,
            Replicates = section.Replicates,
            Strategies = [.. (section.Strategies ?? []).Select(strategy => strategy.Build(run.Frame))],
            Model = run.Model,
            ResolvedModel = run.ResolvedModel,
            BindCorrelation = json => run.Study.NewBinder().Require<ICorrelationModel>(Node.From(json, null)),
            Diagnostics = run.Diagnostics,
            Threads = run.Options.Threads,
            Cancellation = run.Options.Cancellation,
            OnProgress = run.Options.OnProgress,
        };
        var advice = Advice.Find(population, catalogue, request);
        var text = new AdviceText(advice, run);
        foreach (var fault in advice.Ranking.Refusals.Where(refusal => refusal.IsFault))
        {
            run.Diagnostics.Warn($"'{fault.Name}' is left out, since {fault.Reason}");
        }

        foreach (
            var warning in text.Cautions()
                .Concat(
                    advice.Probability.Warnings.Select(warning => $"'{advice.Probability.Entrant.Name}': {warning}")
                )
        )
        {
            run.Diagnostics.Warn(warning);
        }

        result.Answer = text.Answer();
        result.Blocks.AddRange(text.Details().Select(paragraph => new TextBlock(paragraph)));
        AdviceTable.Add(advice, result);
        result.MethodSentences.Add(text.Method());
        result.AddText(
            "recommended.yaml",
            Recommendation.Of(advice.Probability, advice.Ranking.Size, section.Variable, run)
        );
        if (advice.Purposive is { } purposive)
        {
            result.AddText(
                "recommended-purposive.yaml",
                Recommendation.Of(purposive, advice.Ranking.Size, section.Variable, run)
            );
        }
    }

    private static (Population Population, Catalogue Catalogue) Prepare(AdviseSection section, StudyRun run)
    {
        var population =
            section.Variable is { } variable ? Population.Known(run.Frame, variable)
            : run.Model is { } model ? Population.Under(model)
            : throw new InputException(
                "there is nothing to judge the designs on. "
                    + "Give a known or proxy `variable` under `advise`, or a `model` or `fit` section."
            );
        if (section.N is { } size)
        {
            run.DesignContext(size).RequireSize();
        }

        if (
            section.Cv is not null
            && !population.IsKnown
            && (!population.Model!.HasScale || population.UnstatedTerms.Any())
        )
        {
            throw new InputException(
                "`cv` needs the size of the total and of its error. "
                    + "Give the model a `variance` and a mean with values, such as {intercept: 50}, or `fit` it."
            );
        }

        if (section.Cv is not null && population.BeyondRounding(population.Total) == 0)
        {
            throw new InputException("the total is 0, so it has no coefficient of variation. Give `n` instead.");
        }

        var designs = ComponentKind.Of(typeof(IDesign))!;
        var excluded = Places.At(section.Exclude?.Place, () =>
            (section.Exclude?.Value ?? [])
                .Select(id =>
                    run.Registry.Find(designs, id) is { Id: not StandardIds.SimpleDesign } info
                        ? info
                        : throw new InputException(
                            $"'{id}' is the design that the others are measured against, so it cannot be left out."
                        )
                )
                .ToList()
        );
        var stated = run.Study.Get<ModelSection>();
        var numbers = section.Auxiliary
            ??
            [
                .. (stated?.MeanColumns.Select(use => use.Name) ?? [])
                    .Append(stated?.Variance?.Value.Size)
                    .OfType<string>(),
            ];
        return (
            population,
            new(
                run.Registry,
                run.Frame,
                [.. numbers.Distinct(StringComparer.OrdinalIgnoreCase)],
                [.. (section.Strata ?? []).Distinct(StringComparer.OrdinalIgnoreCase)],
                excluded
            )
        );
    }
}
