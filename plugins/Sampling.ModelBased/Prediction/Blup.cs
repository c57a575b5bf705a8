using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>The best linear unbiased predictor under the model, with its exact mean squared error.</summary>
/// <remarks>
/// It always estimates the mean's coefficients from the sample, whatever values the model gives them.
/// </remarks>
[Component("blup", Citation = "Royall (1976)", Title = "the best linear unbiased predictor")]
public sealed class Blup(Blup.Options options, IComponentFactory components) : IEstimator
{
    /// <param name="Scale">
    /// Whether the size of the errors is the model's variance (given), or comes from the sample's residuals
    /// (estimated).
    /// </param>
    /// <param name="CheckModel">Whether to refuse a correlation that is not positive definite on the frame.</param>
    public sealed record Options(Scale Scale = Scale.Given, [Formerly("false")] bool CheckModel = true);

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var predictor = BestPredictor.Of(context, components);
        predictor.Covariance.RequireProducts();
        if (options.CheckModel)
        {
            predictor.RequireDefinite();
        }

        return new Prepared(predictor, context.Model is null ? Scale.Estimated : options.Scale, context.Diagnostics);
    }

    private sealed record Solution(
        ImmutableArray<int> Rows,
        DistinctUnits Distinct,
        GeneralisedLeastSquares Regression,
        Lazy<double[]> Weights,
        Lazy<double> Mse
    );

    internal sealed class Prepared(BestPredictor predictor, Scale scale, IDiagnostics diagnostics)
        : IPreparedEstimator,
            ILinearEstimator,
            IDomainEstimator,
            IUnitPredictor
    {
        // Below this share of the total's variance, a mean squared error is lost in rounding.
        private const double Resolution = 1e-13;
        private Solution? _latest;

        public string Variance =>
            scale == Scale.Given
                ? StandardIds.ModelVariance
                : $"{{type: {StandardIds.ModelVariance}, scale: estimated}}";

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            var solution = Solve(sample);
            return new(Vectors.Dot(solution.Weights.Value, solution.Distinct.Values(values)), [])
            {
                ModelMse = solution.Mse.Value,
                Values = [.. values],
            };
        }

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values, ImmutableArray<int> domain)
        {
            var solution = Solve(sample);
            var (weights, mse) = predictor.Domain(solution.Regression, domain);
            return new(Vectors.Dot(weights, solution.Distinct.Values(values)), [])
            {
                ModelMse = mse,
                Values = [.. values],
                Domain = domain,
            };
        }

        public void Weights(Sample sample, Span<double> weights)
        {
            var solution = Solve(sample);
            solution.Distinct.Spread(solution.Weights.Value, weights);
        }

        public void MeanSquaredErrors(Sample sample, Span<double> errors) =>
            predictor.UnitErrors(Solve(sample).Regression, errors);

        public void Predict(Sample sample, ReadOnlySpan<double> values, Span<double> predictions, Span<double> errors)
        {
            var (_, distinct, regression, _, _) = Solve(sample);
            var observed = distinct.Values(values);
            predictor.UnitErrors(regression, errors);
            predictor.Predict(regression, observed, predictions);
            if (scale == Scale.Estimated)
            {
                Vectors.Scale(errors, BestPredictor.ResidualScale(regression, regression.Fit(observed).Residuals));
            }
        }

        private Solution Solve(Sample sample)
        {
            if (_latest is { } latest && latest.Rows.AsSpan().SequenceEqual(sample.Units.AsSpan()))
            {
                return latest;
            }

            var distinct = new DistinctUnits(sample);
            var regression = predictor.Regression(distinct.Units);
            if (regression.Factor.Ridge > 0)
            {
                diagnostics.Warn(
                    "the sample's correlation matrix is singular or nearly so, "
                        + FormattableString.Invariant($"so 'blup' adds {regression.Factor.Ridge:0e0} to its ")
                        + "diagonal. The stated error is that of the weights in use, "
                        + "but they are sensitive to any noise that the model leaves "
                        + "out. Give the model a nugget."
                );
            }

            var weights = new Lazy<double[]>(() => predictor.Weights(regression));
            var mse = new Lazy<double>(() => Mse(distinct.Units, weights.Value));
            var solution = new Solution(sample.Units, distinct, regression, weights, mse);
            _latest = solution;
            return solution;
        }

        private double Mse(int[] units, double[] weights)
        {
            var mse = predictor.Covariance.ErrorVariance(units, weights);
            var least = Resolution * predictor.Covariance.TotalVariance;
            if (mse >= least || units.Length == predictor.Covariance.Count)
            {
                return mse;
            }

            diagnostics.Warn(
                "under this model the sample predicts the total to within rounding error, so the stated error "
                    + "is only an upper bound. Real data are seldom so smooth: give the model a nugget."
            );
            return least;
        }
    }
}
