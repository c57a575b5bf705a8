using Sampling.Numerics;

namespace Sampling.Estimators;

/// <summary>For a balanced sample: the variance of what the balancing columns do not explain, locally if the sample is spread too, plus the error that its remaining imbalance causes.</summary>
[Component(
    Id,
    Citation = "Deville and Tillé (2005); Grafström and Tillé (2013)",
    Title = "the residual variance estimator for balanced samples"
)]
public sealed class BalancedVariance : IVarianceEstimator
{
    private const string Id = "balanced";

    // One fewer than for `local-mean`: the fit has taken out the trend, and what is left varies over short distances.
    private const int Neighbourhood = LocalMeans.DefaultNeighbours - 1;

    public IPreparedVariance Prepare(EstimationContext context) => OneStageVariance.Through(this, context, () =>
        {
            var probabilities = OneStageVariance.WithoutReplacement(context, Id);
            var columns = context.Sampler.As<IBalanced>()?.BalancingColumns
                ?? throw new NotApplicableException(
                    $"the variance estimator '{Id}' needs a balanced design. Use '{context.Sampler.DefaultVariance()}'."
                );
            var local = context.Sampler.As<ISpread>() is { } spread
                ? new LocalMeans(spread.Space, Neighbourhood)
                : null;
            return new Prepared(probabilities, [probabilities, .. columns], local);
        });

    private sealed class Prepared(
        ImmutableArray<double> probabilities,
        IReadOnlyList<ImmutableArray<double>> columns,
        LocalMeans? local
    ) : OneStageVariance(probabilities)
    {
        private const double Negligible = 1e-9;

        // Each column's total over the units that are left to chance.
        private readonly double[] _totals =
        [
            .. columns.Select(column =>
                column.Where((_, unit) => probabilities[unit] > 0 && !Inclusion.IsCertain(probabilities[unit])).Sum()
            ),
        ];

        protected override int FittedTerms => columns.Count;

        protected override double Variance(RandomRows rows)
        {
            var basis = Basis(rows);
            if (rows.Count <= basis.Count)
            {
                throw new NotApplicableException(
                    $"{basis.Count} balancing equations fit {rows.Count} random units exactly, and leave nothing to judge the error by. Balance on fewer columns, or name the `variance` 'with-replacement'."
                );
            }

            var roots = Roots(rows);
            var scaled = rows.Terms.ToArray().Zip(roots, (term, root) => term * root).ToArray();
            var landingError = RemoveProjections(scaled, basis);
            var inflation = rows.Count / (double)(rows.Count - basis.Count);
            var unexplained = local is null
                ? Vectors.Dot(scaled, scaled)
                : local.Variance(
                    new(
                        rows.Units,
                        scaled.Zip(roots, (residual, root) => residual / root).ToArray(),
                        rows.Probabilities
                    )
                );
            return (inflation * unexplained) + (landingError * landingError);
        }

        private static double[] Roots(RandomRows rows) =>
            Array.ConvertAll(rows.Probabilities.ToArray(), probability => Math.Sqrt(1 - probability));

        /// <summary>Leaves the residual in <paramref name="vector"/>, and gives the error in the estimated total of what was removed.</summary>
        private static double RemoveProjections(double[] vector, List<(double[] Direction, double Imbalance)> basis)
        {
            var imbalance = 0.0;
            foreach (var (direction, own) in basis)
            {
                var coefficient = Vectors.Dot(vector, direction);
                Vectors.AddScaled(vector, -coefficient, direction);
                imbalance += coefficient * own;
            }

            return imbalance;
        }

        // The columns over π, made orthonormal under the weights 1 − π, each with the error in its estimated total.
        private List<(double[] Direction, double Imbalance)> Basis(RandomRows rows)
        {
            var roots = Roots(rows);
            List<(double[] Direction, double Imbalance)> basis = [];
            for (var column = 0; column < columns.Count; column++)
            {
                var vector = new double[rows.Count];
                var imbalance = -_totals[column];
                for (var row = 0; row < vector.Length; row++)
                {
                    var expanded = columns[column][rows.Units[row]] / rows.Probabilities[row];
                    imbalance += expanded;
                    vector[row] = roots[row] * expanded;
                }

                // A second pass removes what rounding left of the first.
                var before = Math.Sqrt(Vectors.Dot(vector, vector));
                imbalance -= RemoveProjections(vector, basis);
                imbalance -= RemoveProjections(vector, basis);
                var length = Math.Sqrt(Vectors.Dot(vector, vector));
                if (length > Negligible * before)
                {
                    basis.Add((Array.ConvertAll(vector, entry => entry / length), imbalance / length));
                }
            }

            return basis;
        }
    }
}
