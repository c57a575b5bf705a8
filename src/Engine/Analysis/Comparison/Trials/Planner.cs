using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>
/// Prepares a strategy at one size, and picks the source of each figure from the capabilities that it finds.
/// </summary>
internal sealed class Planner(
    Population population,
    Estimand estimand,
    ComparisonSettings settings,
    ComponentFactory components
)
{
    private const string NeedsSize = "this design needs a sample size. Give `n` under `compare`.";

    // Listing this many samples costs about as much as simulating them.
    private const double AlwaysListed = 20_000;

    // The most units whose pairs are visited, and the most arithmetic for listing samples: on a low budget, by default,
    // and when the user asks for an exact result.
    private const int LowBudgetUnits = 600,
        AutoUnits = 5_000,
        ExactUnits = 50_000;
    private const double LowBudgetWork = 1e7,
        AutoWork = 5e8,
        ExactWork = 1e11;

    /// <summary>Whether the strategies are only being checked, so that a design may leave out its search.</summary>
    public bool IsValidating { get; init; }

    /// <summary>The plan, and what runs it. There is nothing to run if the strategy does not apply.</summary>
    public (TrialPlan Plan, PreparedTrial? Prepared) Prepare(
        Strategy strategy,
        int? size,
        int threads,
        CancellationToken cancellation
    )
    {
        var warnings = new Warnings();
        try
        {
            var context = new DesignContext(population.Frame, size)
            {
                Model = strategy.Model ?? population.Model,
                Diagnostics = warnings,
                Threads = threads,
                Cancellation = cancellation,
                IsValidating = IsValidating,
            };
            var prepared = Prepare(strategy, context, warnings);
            return (prepared.Plan, prepared);
        }
        catch (NotApplicableException exception)
        {
            return (new() { Notes = [Failures.ReasonOf(exception)] }, null);
        }
        catch (InputException exception)
        {
            throw new InputException([
                .. exception.Problems.Select(problem => new Problem(
                    $"strategy '{strategy.Name}': {(problem.LacksSize ? NeedsSize : problem.Message)}",
                    problem.Place ?? strategy.Design.Place
                )),
            ]);
        }
    }

    private PreparedTrial Prepare(Strategy strategy, DesignContext design, Warnings warnings)
    {
        var prepared = new PreparedDesign(strategy.Design, design);
        var sampler = prepared.Sampler;
        if (sampler.Traits.UsesPermanentNumbers)
        {
            throw new NotApplicableException(
                "permanent random numbers give the same sample every time. "
                    + "Leave them out of a strategy that is compared."
            );
        }

        var estimation = new EstimationPlan(
            components,
            new(design.Frame, sampler) { Model = design.Model, Diagnostics = warnings },
            strategy.Estimator,
            strategy.Variance
        )
        {
            Rules = estimand.Rules,
            DesignColumns = EstimationPlan.NumericColumns(strategy.Design),
        };
        var judge = new SampleJudge(population, estimand, estimation);
        estimation = judge.Plan;
        var estimator = estimation.Estimator;
        var hasClosedForms = judge.FollowsTotal;
        var weights = hasClosedForms ? SampleWeights.Of(estimator) : null;
        var moments = hasClosedForms ? WeightMoments.Of(sampler, estimator) : null;
        var support = sampler.As<IEnumerableSupport>();
        var counts = sampler.ExpectedCounts();
        var size = sampler.Traits.FixedSize ?? counts?.Sum();
        List<string> notes = [];

        var error = ErrorSource(
            population.IsKnown || weights is not null,
            support?.SupportSize,
            moments,
            size ?? design.Frame.Count,
            notes
        );
        RequireModelAlgebra(weights is not null || error == Source.Moments);

        var variance = settings.Level is null ? null : Variance(estimation, notes);
        var balance = settings.Balance ? Balance(counts, size) : null;
        var predictor = settings.Individual ? Predictor(estimator, notes) : null;
        var knowsOwnErrors = !population.IsKnown && strategy.Model is null;
        if (weights is null ? population.UnstatedTerms.Any() : DependsOnUnstatedTerms(prepared, weights))
        {
            notes.Add("the error depends on the mean, whose unstated coefficients count as 0");
        }

        Source Side(bool wanted, bool listed)
        {
            var source = listed && error == Source.Support ? Source.Support : Source.Simulation;
            return wanted ? source : Source.None;
        }

        var fewSamples = support?.SupportSize <= TrialPlan.MostBalanced(design.Frame.Count);
        var plan = new TrialPlan
        {
            Error = error,
            Coverage = Side(variance is not null, population.IsKnown),
            Balance = Side(balance is not null, fewSamples),
            Individual = Side(predictor is not null, fewSamples && (knowsOwnErrors || population.IsKnown)),
            Units = design.Frame.Count,
            MeanSize =
                size is { } stated && (sampler.Traits.FixedSize is not null || error == Source.Moments)
                    ? Math.Round(stated, 9)
                    : null,
            Intraclass = population.Variable is { } variable
                ? sampler.As<IIntraclassAnalysis>()?.Analyse(variable, population.Means, warnings)
                : null,
            Description =
                $"{Methods.Name(strategy.Design)}, estimated by {Methods.Name(estimation.EstimatorComponent)}"
                + (variance is null ? "" : $", with intervals from {Methods.Name(estimation.VarianceComponent)}"),
            Notes = notes,
            Warnings = warnings.SoFar(),
        };

        return new(plan, population, settings, prepared, judge)
        {
            Weights = weights,
            Moments = moments,
            Balance = balance,
            Individual = predictor is null ? null : new(population, predictor, knowsOwnErrors, estimand.UnitGroups),
        };
    }

    private Source ErrorSource(bool canList, double? samples, WeightMoments? moments, double size, List<string> notes)
    {
        if (settings.Method == ComparisonMethod.Simulate)
        {
            return Source.Simulation;
        }

        var listed = canList ? samples : null;
        var work = listed * (50 + (population.IsKnown ? size : size * size));
        var atMost = ExactSource(listed, work, moments, ExactUnits, ExactWork);
        var quick = settings.Thrifty
            ? ExactSource(listed, work, moments, LowBudgetUnits, LowBudgetWork)
            : ExactSource(listed, work, moments, AutoUnits, AutoWork);
        if (quick is { } source)
        {
            return source;
        }

        if (settings.Method == ComparisonMethod.Exact)
        {
            return atMost
                ?? throw new NotApplicableException(
                    $"there is no exact error: {ObstacleToExactError(canList, samples, moments)}. "
                        + "Use `method: auto` to simulate it."
                );
        }

        if (atMost is not null && !settings.Thrifty)
        {
            notes.Add("`method: exact` would give an exact error, more slowly");
        }

        return Source.Simulation;
    }

    // The exact method that a budget allows, if any.
    private Source? ExactSource(double? listed, double? work, WeightMoments? moments, int mostUnits, double mostWork)
    {
        if (listed <= AlwaysListed && (!settings.Thrifty || work <= mostWork))
        {
            return Source.Support;
        }

        if (moments is not null && (moments.SharedCovariance is not null || population.Frame.Count <= mostUnits))
        {
            return Source.Moments;
        }

        return work <= mostWork ? Source.Support : null;
    }

    private static string ObstacleToExactError(bool canList, double? samples, WeightMoments? moments)
    {
        if (moments is not null)
        {
            return $"the frame has over {ExactUnits} units";
        }

        if (!canList)
        {
            return "the estimator is not linear";
        }

        return samples is not null
            ? "the design has too many samples to list"
            : "the design cannot list its samples, and lacks the joint probabilities and fixed weights "
                + "that would do instead";
    }

    // Refuses now what every sample would be refused for.
    private void RequireModelAlgebra(bool isLinear)
    {
        if (isLinear)
        {
            population.Covariance?.RequireProducts();
        }
        else
        {
            population.RequireDraws();
        }
    }

    private IPreparedVariance? Variance(EstimationPlan estimation, List<string> notes)
    {
        try
        {
            var variance = estimation.Variance;
            population.RequireDraws();
            return variance;
        }
        catch (NotApplicableException exception)
        {
            notes.Add($"no coverage: {Failures.ReasonOf(exception)}");
            return null;
        }
    }

    // A purposive sample is judged as if every unit had the same probability.
    private VoronoiBalance? Balance(ImmutableArray<double>? counts, double? size) =>
        size is null
            ? null
            : new(
                population.Frame.Space,
                counts ?? [.. Enumerable.Repeat(size.Value / population.Frame.Count, population.Frame.Count)]
            );

    private static IUnitPredictor? Predictor(IPreparedEstimator estimator, List<string> notes)
    {
        var predictor = estimator.As<IUnitPredictor>();
        if (predictor is null)
        {
            notes.Add("no individual errors: the estimator does not predict single units");
        }

        return predictor;
    }

    // Weights that reproduce a term's total make its coefficient irrelevant. A few samples tell.
    private bool DependsOnUnstatedTerms(PreparedDesign design, SampleWeights weigh) =>
        population.UnstatedTerms.Any(term =>
            Enumerable
                .Range(0, 3)
                .Any(probe =>
                {
                    var sample = design.Draw(new RandomSource(settings.Seed, "compare-probe", probe));
                    var weights = new double[sample.Count];
                    try
                    {
                        weigh.Write(sample, weights);
                    }
                    catch (NotApplicableException)
                    {
                        return false;
                    }

                    var estimated = sample.Units.Select((unit, row) => weights[row] * term.Values[unit]).Sum();
                    return Math.Abs(estimated - term.Values.Sum()) > 1e-7 * term.Values.Sum(Math.Abs);
                })
        );

    /// <summary>
    /// Keeps the warnings of one trial, so that they are shown in the order of the study and survive a merge.
    /// </summary>
    private sealed class Warnings : IDiagnostics
    {
        private readonly HashSet<string> _messages = [];

        public void Warn(string message)
        {
            lock (_messages)
            {
                _messages.Add(message);
            }
        }

        public void Record(string name, object value) { }

        public string[] SoFar()
        {
            lock (_messages)
            {
                return [.. _messages.Order(StringComparer.Ordinal)];
            }
        }
    }
}
