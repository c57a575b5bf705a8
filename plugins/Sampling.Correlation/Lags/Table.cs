namespace Sampling.Correlation;

/// <summary>Correlations along the list given lag by lag, with zero after the last.</summary>
[Component("table", Title = "a table of correlations by lag")]
public sealed class Table(Table.Options options) : ICorrelationModel
{
    /// <param name="Acf">The correlation at each lag from 0, so the first is 1.</param>
    public sealed record Options(IReadOnlyList<double> Acf) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Acf is not [1, ..])
            {
                yield return new("`acf` starts at lag 0, so its first value must be 1.", [nameof(Acf)]);
            }
            else if (Acf.Any(value => !(Math.Abs(value) <= 1)))
            {
                yield return new("every correlation in `acf` must lie from -1 to 1.", [nameof(Acf)]);
            }
        }
    }

    public ICorrelation Prepare(Frame frame)
    {
        double[] lags = [.. options.Acf];
        return FirstIndefiniteOrder(lags, LagCorrelation.Span(frame)) is { } order
            ? throw new InputException(
                $"`acf` is not positive definite: some combination of {order} consecutive units would have a "
                    + "negative variance. Let the correlations fade more gradually, or use 'arma'."
            )
            : LagCorrelation.Of(frame, lags);
    }

    // Schur's algorithm, which keeps the band. A trace of variance is added so that a singular table passes.
    private static int? FirstIndefiniteOrder(double[] lags, int span)
    {
        double[] forward = [1 + 1e-9, .. lags[1..]],
            backward = [.. lags[1..], 0];
        for (var order = 2; order <= span && backward.Any(value => Math.Abs(value) > 1e-17); order++)
        {
            var partial = backward[0] / forward[0];
            if (!(Math.Abs(partial) < 1))
            {
                return order;
            }

            for (var k = 0; k < forward.Length; k++)
            {
                var (ahead, behind) = (forward[k], backward[k]);
                forward[k] = ahead - (partial * behind);
                if (k > 0)
                {
                    backward[k - 1] = behind - (partial * ahead);
                }
            }
        }

        return null;
    }
}
