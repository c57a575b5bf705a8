using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Prepares the estimator and the variance estimator of a section, and refuses keys that do not suit them.</summary>
internal static class EstimatePlanner
{
    public static EstimationPlan Plan(EstimateSection section, StudyRun run, FieldSample field)
    {
        if (!field.HasFrame)
        {
            RefuseWhatNeedsFrame(section);
        }

        var context = new EstimationContext(field.Frame, field.Sampler)
        {
            Model = field.HasFrame ? run.Model : null,
            Diagnostics = run.Diagnostics,
            Seed = run.Seed,
        };
        var plan = new EstimationPlan(run.Components, context, section.Estimator, section.Variance)
        {
            Rules = section.Rules,
            DesignColumns = field.DesignColumns,
            WeightsAreFinal = section is { Weighting.Count: > 0, Estimator: null },
            HasFrame = field.HasFrame,
        };
        RefuseWhatDoesNotSuit(section, plan);
        plan.RequireVariance();
        if (section.Export is { Count: > 0 } && plan.Variance is not IReplicates)
        {
            throw new InputException(
                $"`export` writes replicate weights, and the variance estimator '{plan.VarianceComponent.Id}' has none. "
                    + "Use `variance: jackknife`, bootstrap or brr."
            );
        }

        if (field.Sampler is StagedDesign { HasLoneUnits: true } && section.Variance is null)
        {
            run.Diagnostics.Warn(
                "some clusters have only one sampled unit, which says nothing of the variance within them. So the first "
                    + "stage is taken as drawn with replacement, which errs high."
            );
        }

        return plan;
    }

    private static void RefuseWhatNeedsFrame(EstimateSection section)
    {
        if (
            section.Estimator is { Id: not (StandardIds.DesignEstimator or StandardIds.ReplacementEstimator) } estimator
        )
        {
            throw new InputException(
                $"the estimator '{estimator.Id}' needs a frame of these units, and there is none. Name no `estimator`: a mean "
                    + "is then the weighted mean. Known totals go under `weighting`.",
                estimator.Place
            );
        }

        if (section.Weighting?.FirstOrDefault(step => step.Columns.Count > 0) is { } step)
        {
            throw new InputException(
                $"the adjustment '{step.Id}' reads '{step.Columns[0].Name}' from a frame of these units, and there is none.",
                step.Place
            );
        }
    }

    private static void RefuseWhatDoesNotSuit(EstimateSection section, EstimationPlan plan)
    {
        var estimator = plan.EstimatorComponent;
        if (section.Predictions && plan.Estimator.As<IUnitPredictor>() is null)
        {
            throw new InputException(
                $"`predictions` needs an estimator that predicts each unit, and '{estimator.Id}' does not. "
                    + $"Use `estimator: {StandardIds.ModelEstimator}`.",
                estimator.Place ?? section.Variables.Place
            );
        }

        if (section.Weighting is [var first, ..] && plan.IsPredictive)
        {
            throw new InputException(
                $"`weighting` adjusts design weights, and the estimator '{estimator.Id}' uses none here. Leave it out.",
                first.Place
            );
        }

        if (plan.IsPredictive && (section.Differences is not null || section.Export is not null))
        {
            throw new InputException(
                $"`differences` and `export` need design weights, and the estimator '{estimator.Id}' uses none here.",
                section.Differences?.Place
            );
        }
    }
}
