using System.Globalization;
using System.Text.Json;

namespace Sampling.Composite;

/// <summary>
/// The BLUP under a regression with independent errors whose variance grows with size, for a config that states no
/// model.
/// </summary>
[Component(Id, Citation = "Royall (1970)", Title = "the best linear unbiased predictor under a ratio model")]
public sealed class RatioModel(RatioModel.Options options, IComponentFactory components) : IEstimator
{
    internal const string Id = "ratio-model";

    /// <param name="Size">The column x of sizes.</param>
    /// <param name="Eta">The power of the size to which a unit's variance is proportional.</param>
    /// <param name="Covariates">The columns of the regression. By default the size alone.</param>
    /// <param name="Intercept">Whether the regression also has a constant.</param>
    public sealed record Options(
        [Column] string Size,
        [Range(0.0, 4.0)] double Eta = 1,
        [Column] IReadOnlyList<string>? Covariates = null,
        bool Intercept = false
    )
    {
        private IReadOnlyList<string> Columns =>
            Covariates is { Count: > 0 } || (Covariates is not null && Intercept) ? Covariates : [Size];

        internal double[] Variances(Frame frame) =>
            [.. TakeClasses.Sizes(frame, Size).Select(size => Math.Pow(size, Eta))];

        internal List<MeanTerm> Terms(Frame frame)
        {
            List<MeanTerm> terms = Intercept ? [new("intercept", [.. Enumerable.Repeat(1.0, frame.Count)])] : [];
            terms.AddRange(Columns.Select(column => new MeanTerm(column, frame.Numbers(column))));
            return terms;
        }

        internal string Specification() =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{{type: {Id}, size: {Quote(Size)}, eta: {Eta}, covariates: "
                    + $"[{string.Join(", ", Columns.Select(Quote))}], intercept: {(Intercept ? "true" : "false")}}}"
            );

        private static string Quote(string name) => JsonSerializer.Serialize(name);
    }

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var model = new Superpopulation(
            context.Frame,
            options.Terms(context.Frame),
            [.. options.Variances(context.Frame).Select(Math.Sqrt)],
            components.Create<ICorrelationModel>(StandardIds.Correlation)
        );
        var own = context with { Model = model };
        var blup = components
            .Create<IEstimator>($"{{type: {StandardIds.ModelEstimator}, scale: estimated}}")
            .Prepare(own);
        return new Prepared(blup, () =>
            components.Create<IVarianceEstimator>(blup.Variance!).Prepare(own with { Estimator = blup })
        );
    }

    internal sealed class Prepared(IPreparedEstimator blup, Func<IPreparedVariance> variance) : IPreparedEstimator
    {
        public string Variance => Id;

        public IPreparedVariance PrepareVariance() => variance();

        public T? As<T>()
            where T : class => blup.As<T>();

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values) => blup.Estimate(sample, values);
    }
}

/// <summary>
/// The mean squared error of the estimator of the same name, with the size of the errors estimated from the sample.
/// </summary>
[Component(RatioModel.Id, Citation = "Royall (1970)", Title = "the mean squared error under the ratio model")]
public sealed class RatioModelVariance : IVarianceEstimator
{
    public IPreparedVariance Prepare(EstimationContext context) =>
        context.Estimator is RatioModel.Prepared estimator
            ? estimator.PrepareVariance()
            : throw new NotApplicableException(
                $"the variance estimator '{RatioModel.Id}' belongs to the estimator of that name. "
                    + "Use 'model' with a `model` section."
            );
}
