using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>The mean squared error under the model, given the sample that was drawn, of any linear estimator.</summary>
[Component("model", Citation = "Royall (1976)", Title = "the mean squared error under the model")]
public sealed class ModelVariance(ModelVariance.Options options, IComponentFactory components) : IVarianceEstimator
{
    /// <param name="Scale">
    /// Whether the size of the errors is the model's variance (given), or comes from the sample's residuals
    /// (estimated).
    /// </param>
    /// <param name="CheckModel">Whether to refuse a correlation that is not positive definite on the frame.</param>
    public sealed record Options(Scale Scale = Scale.Given, [Formerly("false")] bool CheckModel = true);

    public IPreparedVariance Prepare(EstimationContext context)
    {
        var estimator = context.Estimator
            ?? throw new NotApplicableException(
                "the variance 'model' covers the whole sample, and cannot be used within a stratum or a "
                    + "stage. Name it under `estimate.variance`."
            );
        var predictor = BestPredictor.Of(context, components);
        predictor.Covariance.RequireProducts();

        // The predictor has made the same check, or been told not to.
        if (options.CheckModel && estimator is not Blup.Prepared)
        {
            predictor.RequireDefinite();
        }

        return new Prepared(predictor, estimator, context.Model is null ? Scale.Estimated : options.Scale, context);
    }

    private sealed class Prepared(
        BestPredictor predictor,
        IPreparedEstimator estimator,
        Scale scale,
        EstimationContext context
    ) : IPreparedVariance
    {
        private const double Balanced = 1e-10;

        public bool IsModelBased => true;

        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            var (variance, bias) = estimate.ModelMse is { } known ? (known, 0) : Error(sample, estimate);
            if (scale == Scale.Given)
            {
                CheckScale(sample, estimate);
                return new(variance + (bias * bias), double.PositiveInfinity);
            }

            var (regression, _, residuals) = Fit(sample, estimate);
            return new(
                (variance * BestPredictor.ResidualScale(regression, residuals)) + (bias * bias),
                regression.DegreesOfFreedom
            );
        }

        private (double Variance, double Bias) Error(Sample sample, PointEstimate estimate)
        {
            var (weights, constant) = (new double[sample.Count], 0.0);
            if (estimator.As<ILinearEstimator>() is { } linear)
            {
                linear.Weights(sample, weights);
            }
            else
            {
                constant = estimator.As<IAffineEstimator>()?.WeightsAndConstant(sample, weights)
                    ?? throw new NotApplicableException(
                        "the variance 'model' needs an estimator that is a weighted sum of the values. "
                            + "Use one such as 'blup' or 'sample-mean'."
                    );
            }

            if (estimate.Domain is not { } domain)
            {
                return (
                    predictor.Covariance.ErrorVariance(sample.Units.AsSpan(), weights),
                    constant + Bias(sample, estimate, sample.Units.AsSpan(), weights, lessTotal: true)
                );
            }

            // The estimator saw zeros outside the domain, so its error is a weighted sum over the domain's units.
            double[] error = [.. domain.Select(_ => -1.0)];
            for (var row = 0; row < weights.Length; row++)
            {
                if (domain.BinarySearch(sample.Units[row]) is >= 0 and var index)
                {
                    error[index] += weights[row];
                }
            }

            return (
                predictor.Covariance.Quadratic(domain.AsSpan(), error),
                constant + Bias(sample, estimate, domain.AsSpan(), error, lessTotal: false)
            );
        }

        // Weights that reproduce the total of every term have no bias, whatever the coefficients are.
        private double Bias(
            Sample sample,
            PointEstimate estimate,
            ReadOnlySpan<int> units,
            double[] weights,
            bool lessTotal
        )
        {
            var terms = predictor.Regressors.Terms;
            var gaps = new double[terms.Count];
            var unbalanced = false;
            for (var k = 0; k < gaps.Length; k++)
            {
                var (values, size) = (terms[k].Values, 0.0);
                gaps[k] = lessTotal ? -predictor.Regressors.UncentredTotals[k] : 0;
                for (var i = 0; i < units.Length; i++)
                {
                    gaps[k] += weights[i] * values[units[i]];
                    size += Math.Abs(weights[i] * values[units[i]]);
                }

                unbalanced |= Math.Abs(gaps[k]) > Balanced * size;
            }

            if (terms.All(term => term.Coefficient is not null))
            {
                return Vectors.Dot(gaps, [.. terms.Select(term => term.Coefficient!.Value)]);
            }

            if (!unbalanced)
            {
                return 0;
            }

            var coefficients = predictor.Regressors.Uncentre(Fit(sample, estimate).Coefficients);
            return Vectors.Dot(gaps, coefficients);
        }

        private (GeneralisedLeastSquares Regression, double[] Coefficients, double[] Residuals) Fit(
            Sample sample,
            PointEstimate estimate
        )
        {
            if (estimate.Values.Length != sample.Count)
            {
                throw new NotApplicableException(
                    "the variance 'model' was not given the sample's values, so it cannot estimate the "
                        + "model's unknown parts. Give the variance and the mean's coefficients under `model`."
                );
            }

            var distinct = new DistinctUnits(sample);
            var regression = predictor.Regression(distinct.Units);
            var (coefficients, residuals) = regression.Fit(distinct.Values(estimate.Values.AsSpan()));
            return (regression, coefficients, residuals);
        }

        // A variance that belongs to another variable, or the default of 1, gives a standard error that looks as good
        // as any.
        private void CheckScale(Sample sample, PointEstimate estimate)
        {
            if (estimate.Values.IsEmpty || sample.Count <= predictor.Regressors.Count)
            {
                return;
            }

            double ratio,
                freedom;
            try
            {
                var (regression, _, residuals) = Fit(sample, estimate);
                ratio = BestPredictor.ResidualScale(regression, residuals);
                freedom = regression.DegreesOfFreedom;
            }
            catch (NotApplicableException)
            {
                // The sample cannot judge the model, and the error under the model stands.
                return;
            }

            // Wilson and Hilferty's normal form of chi-squared. Six deviations keep a long simulation free of false
            // alarms.
            var spread = 2 / (9 * freedom);
            if (ratio is > 2 or < 0.5 && Math.Abs(Math.Cbrt(ratio) - 1 + spread) > 6 * Math.Sqrt(spread))
            {
                context.Diagnostics.Warn(
                    $"the sampled values vary far {(ratio > 1 ? "more" : "less")} than the model "
                        + $"says{(context.Model is { HasScale: false } ? " with its default variance of 1" : "")}, "
                        + $"so the standard error is too {(ratio > 1 ? "small" : "large")}. "
                        + "Correct `model.variance`, add a `fit` section, or use `estimate.variance: {type: "
                        + "model, scale: estimated}`."
                );
            }
        }
    }
}
