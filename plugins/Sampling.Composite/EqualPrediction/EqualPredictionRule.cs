namespace Sampling.Composite;

/// <summary>
/// Probabilities under which every take-some unit has the same mean squared error of prediction; the smallest units may
/// be take-none.
/// </summary>
[Component(
    "equal-prediction",
    Aliases = ["cep"],
    Citation = "Zhang and Thomsen (2005)",
    Title = "equal-prediction probabilities"
)]
public sealed class EqualPredictionRule(EqualPredictionRule.Options options) : IProbabilityRule
{
    /// <summary>Whose error is made equal.</summary>
    public enum Predictor
    {
        Blup,
        Best,
    }

    /// <param name="Size">The column x of sizes.</param>
    /// <param name="Eta">The power of the size to which a unit's variance is proportional.</param>
    /// <param name="TakeAll">How many of the largest units are taken with certainty.</param>
    /// <param name="Covariates">
    /// The columns of the regression. By default the size alone, which is the ratio model.
    /// </param>
    /// <param name="Intercept">Whether the regression also has a constant.</param>
    /// <param name="Form">blup counts the error of the estimated coefficients, and best takes them as known.</param>
    /// <param name="Targets">
    /// A column of positive numbers, to which the units' errors are to be proportional. By default they are equal.
    /// </param>
    public sealed record Options(
        [Column] string Size,
        [Range(0.0, 4.0)] double Eta = 1,
        [Range(0, int.MaxValue)] int TakeAll = 0,
        [Column] IReadOnlyList<string>? Covariates = null,
        bool Intercept = false,
        Predictor Form = Predictor.Blup,
        [Column] string? Targets = null
    );

    public UnitProbabilities Compute(DesignContext context)
    {
        var frame = context.Frame;
        var size = context.RequireSize();
        var model = new RatioModel.Options(options.Size, options.Eta, options.Covariates, options.Intercept);
        var sizes = TakeClasses.Sizes(frame, options.Size);
        var probabilities = TakeClasses.TakeAll(sizes, options.TakeAll, size);
        if (size > options.TakeAll)
        {
            var solver = new EqualErrors(
                probabilities,
                model.Variances(frame),
                size - options.TakeAll,
                TakeClasses.Targets(frame, options.Targets)
            );
            var error =
                options.Form == Predictor.Best
                    ? solver.WithKnownCoefficients()
                    : solver.WithEstimatedCoefficients(model.Terms(frame), context.Cancellation);
            context.Diagnostics.Record("individual_mse", error);
        }

        var sizeLeftOut = sizes.Where((_, unit) => probabilities[unit] == 0).Sum();
        context.Diagnostics.Record("take_none_size_share", sizeLeftOut == 0 ? 0 : sizeLeftOut / sizes.Sum());
        if (!TakeClasses.ReportTakeNone(probabilities, context.Diagnostics))
        {
            return TakeClasses.Marked(probabilities);
        }

        return TakeClasses.Marked(
            probabilities,
            context.Model is null ? model.Specification() : StandardIds.ModelEstimator
        );
    }
}
