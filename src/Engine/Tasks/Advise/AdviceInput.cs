using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Fit;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Turns the section into a request, and refuses one that cannot be answered.</summary>
internal static class AdviceInput
{
    private const int MostTotals = 400;

    public static AdviceRequest Read(AdviseSection section, StudyRun run)
    {
        List<AdviceTarget> targets = [.. section.AllTargets.Select(target => Target(target, section.VariableIs, run))];
        if (targets.Count == 0)
        {
            RequireModel(section, run);
        }

        if (section.N is { } size)
        {
            run.DesignContext(size).RequireSize();
        }

        RequireTotals(targets, run.Frame);
        var isSorted = run.Options.Frame is null && run.Study.Get<FrameSection>()?.Sort is { Count: > 0 };
        var orderIsStated = section.VariableIs == VariableRole.Population || isSorted || run.Model is not null;
        var request = new AdviceRequest(run.Frame, run.Components, run.Seed)
        {
            Targets = targets,
            N = section.N,
            Cv = section.Cv,
            ResponseRate = section.ResponseRate,
            Auxiliary = section.Auxiliary ?? ColumnsOfModel(run),
            Strata = section.Strata ?? [],
            Excluded = Places.At(section.Exclude?.Place, () =>
                (section.Exclude?.Value ?? []).Select(id => Excluded(id, run)).ToList()
            ),
            OrderIsMeaningful = section.Order is { } order ? order == RowOrder.Meaningful : orderIsStated,
            ThinTo = section.ThinTo,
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
        foreach (var column in request.Numbers)
        {
            run.Frame.Numbers(column);
        }

        return request;
    }

    private static AdviceTarget Target(TargetSection target, VariableRole role, StudyRun run)
    {
        var values = run.Frame.Numbers(target.Variable);
        if (values.Any(value => Math.Abs(value) > 1e50))
        {
            throw new InputException(
                $"the values in column '{target.Variable}' are too large to judge errors on. Rescale it."
            );
        }

        var proxy = (role, target.Pilot) switch
        {
            (VariableRole.Population, _) => null,
            (_, null) => new ProxyModel(values, target.Closeness),
            var (_, pilot) => new ProxyModel(
                values,
                Places.At(pilot.Variable.Place, () => Pairs(pilot, target.Variable, run))
            ),
        };
        return new(target.Variable, proxy, target.Cv, target.By ?? []);
    }

    private static List<(double Proxy, double Value)> Pairs(PilotSection pilot, string proxy, StudyRun run)
    {
        var variable = pilot.Variable.Value;
        var (frame, values) = pilot.Data is null
            ? (run.Frame, run.Frame.NumbersOrMissing(variable))
            : PilotFile.Read(pilot.Data, variable, run);
        if (!frame.Has(proxy))
        {
            throw new InputException(
                $"the pilot's rows are not units of the frame, so its file needs the column '{proxy}' too."
            );
        }

        List<(double Proxy, double Value)> pairs =
        [
            .. frame.Numbers(proxy).Zip(values).Where(pair => !double.IsNaN(pair.Second)),
        ];
        if (pairs.Count < ProxyModel.FewestPairs)
        {
            throw new InputException(
                $"the pilot has {pairs.Count} values of '{variable}', and a fit needs {ProxyModel.FewestPairs}. State `closeness` instead."
            );
        }

        return pairs.Exists(pair => pair.Value != pairs[0].Value)
            ? pairs
            : throw new InputException(
                $"'{variable}' has the same value for every unit of the pilot, so there is nothing to fit."
            );
    }

    private static void RequireModel(AdviseSection section, StudyRun run)
    {
        var population = Population.Under(
            run.Model
                ?? throw new InputException(
                    "there is nothing to judge the designs on. "
                        + "Give a known or proxy `variable` under `advise`, or a `model` or `fit` section."
                )
        );
        if (section.Cv is not null && (!run.Model.HasScale || population.UnstatedTerms.Any()))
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
    }

    private static void RequireTotals(List<AdviceTarget> targets, Frame frame)
    {
        var count = 0;
        foreach (var target in targets)
        {
            var domains = Groups.By(frame, target.By);
            var (totals, magnitudes) = (new double[domains.Labels.Count], new double[domains.Labels.Count]);
            var line = target.Proxy?.At(0, target.Proxy.Closeness) ?? new(0, 1, 0);
            foreach (var (domain, value) in domains.Of.Zip(frame.Numbers(target.Column)))
            {
                totals[domain] += line.Intercept + (line.Slope * value);
                magnitudes[domain] += Math.Abs(line.Intercept + (line.Slope * value));
            }

            count += totals.Length;
            var empty = Enumerable
                .Range(0, totals.Length)
                .FirstOrDefault(domain => Math.Abs(totals[domain]) <= 1e-12 * magnitudes[domain], -1);
            if (target.Cv is not null && empty >= 0)
            {
                var where = target.By.Count == 0 ? "" : $" in {string.Join('/', target.By)} '{domains.Labels[empty]}'";
                throw new InputException(
                    $"for {target.Column}{where} the total is 0, so it has no coefficient of variation. Give `n` instead."
                );
            }
        }

        if (count > MostTotals)
        {
            throw new InputException(
                $"the targets and their domains make {Rounding.Count(count)} totals, and `advise` weighs at most {MostTotals}. "
                    + "Merge domains, or size the strata with the allocation 'precision'."
            );
        }
    }

    private static List<string> ColumnsOfModel(StudyRun run)
    {
        var stated = run.Study.Get<ModelSection>();
        return
        [
            .. (stated?.MeanColumns.Select(use => use.Name) ?? [])
                .Append(stated?.Variance?.Value.Size)
                .OfType<string>(),
        ];
    }

    private static ComponentInfo Excluded(string id, StudyRun run) =>
        run.Registry.Find(ComponentKind.Of(typeof(IDesign))!, id) is { Id: not StandardIds.SimpleDesign } info
            ? info
            : throw new InputException(
                $"'{id}' is the design that the others are measured against, so it cannot be left out."
            );
}
