using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Estimate;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The rows of a sample that have a value, with the estimator and the variance that suit them.</summary>
/// <param name="Sample">The respondents.</param>
/// <param name="Rows">Their rows in the whole sample.</param>
/// <param name="Estimator">The estimator.</param>
/// <param name="Variance">The variance estimator.</param>
/// <param name="Counts">Each unit's expected number of responding rows; null for a purposive design.</param>
internal sealed record Respondents(
    Sample Sample,
    int[] Rows,
    IPreparedEstimator Estimator,
    IPreparedVariance Variance,
    ImmutableArray<double>? Counts
)
{
    /// <summary>What was done about non-response, as the end of a sentence; null if there was none.</summary>
    public string? Adjustment { get; init; }

    public static Respondents Of(
        Variable variable,
        DrawnSample drawn,
        EstimationPlan plan,
        StudyRun run,
        MissingSection? missing
    )
    {
        var (sampler, whole) = (drawn.Design.Sampler, drawn.Sample);
        int[] rows = [.. Enumerable.Range(0, whole.Count).Where(row => !double.IsNaN(variable.Values[row]))];
        if (rows.Length == whole.Count)
        {
            return new(whole, rows, plan.Estimator, plan.Variance, sampler.ExpectedCounts());
        }

        var sample = new Sample(
            [.. rows.Select(row => whole.Units[row])],
            [.. whole.Columns.Select(column => column.Take(rows))]
        );
        if (sampler.ExpectedCounts() is not { } counts || plan.Estimator.As<IUnitPredictor>() is not null)
        {
            return new(sample, rows, plan.Estimator, plan.Variance, null)
            {
                Adjustment = "the model predicts them as it does the units outside the sample",
            };
        }

        var (classOf, within) =
            missing?.Classes is { Count: > 0 } columns
                ? (Domain.Labeller(run.Frame, columns), $" within the classes of {string.Join(" and ", columns)}")
            : missing?.Classes is null && sampler.As<IStrata>() is { } strata ? (strata.StratumOf, " within strata")
            : ((Func<int, string>)(_ => ""), "");
        var classes = new ResponseClasses(whole, rows, counts, classOf, variable.Column);
        var responding = classes.Thin(sampler, run.Frame.Count);
        var adjusted = new EstimationPlan(
            run.Components,
            new(run.Frame, responding) { Model = run.Model, Diagnostics = run.Diagnostics },
            plan.EstimatorComponent,
            plan.VarianceComponent
        );
        return new(
            sample,
            rows,
            adjusted.Estimator,
            plan.Variance.IsModelBased ? adjusted.Variance : classes.Variance(plan.Variance),
            responding.ExpectedCounts()
        )
        {
            Adjustment =
                $"the respondents were reweighted{within}, which assumes that those who respond are like those who do not",
        };
    }
}
