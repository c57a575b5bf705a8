namespace Sampling.Estimators;

/// <summary>
/// The unbiased variance estimator of a design of any size, from products and joint inclusion probabilities; it can be
/// negative.
/// </summary>
[Component(Id, Citation = "Horvitz and Thompson (1952)", Title = "the Horvitz–Thompson variance estimator")]
public sealed class HorvitzThompsonVariance : IVarianceEstimator
{
    private const string Id = "horvitz-thompson";

    public IPreparedVariance Prepare(EstimationContext context) =>
        context.Sampler.Traits.WithReplacement && context.Estimator?.Variance != Id
            ? throw new NotApplicableException(
                $"with replacement, the variance estimator '{Id}' suits only the estimator of that name, which "
                    + $"counts each unit once. Use '{context.Sampler.DefaultVariance()}'."
            )
            : new Prepared(context);

    private sealed class Prepared(EstimationContext context) : PairwiseVariance(context, Id)
    {
        private readonly bool _independent = context.Sampler.As<IIndependentInclusions>() is not null;
        private readonly bool _sizeVaries = context.Sampler.Traits is { FixedSize: null };

        protected override int FewestRows => _sizeVaries ? 1 : 2;

        protected override bool TryAddSquares(RandomRows rows, SquareSum squares)
        {
            for (var row = 0; row < rows.Count && _independent; row++)
            {
                squares.Begin(1 - rows.Probabilities[row]);
                squares.Add(row, 1);
            }

            return _independent;
        }

        protected override double Variance(RandomRows rows)
        {
            var sum = 0.0;
            for (var first = 0; first < rows.Count; first++)
            {
                var across = (1 - rows.Probabilities[first]) * rows.Terms[first];
                for (var second = 0; second < first && !_independent; second++)
                {
                    across += 2 * Dependence(rows, first, second) * rows.Terms[second];
                }

                sum += across * rows.Terms[first];
            }

            return sum;
        }
    }
}
