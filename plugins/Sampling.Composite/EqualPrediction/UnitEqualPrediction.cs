namespace Sampling.Composite;

/// <summary>
/// Probabilities for drawing single units from a clustered population, under which the model predicts every unit
/// equally well. Units of large clusters get less, since the rest of their cluster speaks for them.
/// </summary>
[Component(
    "equal-prediction-units",
    Citation = "Zhang and Thomsen (2005)",
    Title = "equal-prediction probabilities for clustered units"
)]
public sealed class UnitEqualPrediction(UnitEqualPrediction.Options options) : IProbabilityRule
{
    /// <param name="Targets">A column of positive numbers, to which the units' errors are to be proportional. By default they are equal.</param>
    public sealed record Options([Column] string? Targets = null);

    public UnitProbabilities Compute(DesignContext context)
    {
        var size = context.RequireSize();
        var model = context.RequireModel();
        if (model.Correlation.As<IBlockCorrelation>() is not { } clusters || model.Terms is not [var term])
        {
            throw new NotApplicableException(
                "this rule needs a `model` with one term in its mean and the correlation 'intracluster'."
            );
        }

        if (model.StandardDeviations.Contains(0))
        {
            throw new NotApplicableException(
                "this rule needs every unit to have a positive variance under the `model`."
            );
        }

        var targets = TakeClasses.Targets(context.Frame, options.Targets);
        var solver = new ClusteredErrors(clusters, term.Values, model.StandardDeviations, targets);
        var (probabilities, error) = solver.Solve(size, context.Cancellation);
        context.Diagnostics.Record("individual_mse", error);
        var hasTakeNone = TakeClasses.ReportTakeNone(probabilities, context.Diagnostics);
        return TakeClasses.Marked(probabilities, hasTakeNone ? StandardIds.ModelEstimator : null);
    }
}
