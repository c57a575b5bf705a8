namespace Sampling.Numerics;

/// <summary>
/// The Cholesky factor of a correlation that obeys a linear recurrence, as a Kalman filter that steps over gaps.
/// </summary>
/// <remarks>
/// The state is the forecast of the next r places. Moving on one place shifts it, and the recurrence gives its last
/// entry.
/// </remarks>
internal sealed class RecurrenceFilter(
    ImmutableArray<double> recurrence,
    int[] places,
    double[] spreads,
    double[] gains
) : SquareRoot
{
    private readonly int _order = recurrence.Length;

    public override double LogDeterminant => 2 * spreads.Sum(Math.Log);

    /// <summary>
    /// The factor for ascending places, given the correlations at lags 0 to r − 1. Null if it is not positive definite.
    /// </summary>
    public static RecurrenceFilter? Factor(
        ImmutableArray<double> recurrence,
        double[] firstLags,
        int[] places,
        double ridge
    )
    {
        var order = recurrence.Length;
        double[] spreads = new double[places.Length],
            gains = new double[places.Length * order];
        var filter = new RecurrenceFilter(recurrence, places, spreads, gains);

        // The covariance of the forecasts, by rows.
        var known = new double[order * order];
        for (var i = 0; i < places.Length; i++)
        {
            var gain = gains.AsSpan(i * order, order);
            var variance = 1 + ridge - known[0];
            if (!(variance > 0))
            {
                return null;
            }

            spreads[i] = Math.Sqrt(variance);
            for (var k = 0; k < order; k++)
            {
                gain[k] = (firstLags[k] - known[k]) / variance;
            }

            for (var k = 0; k < order; k++)
            {
                Vectors.AddScaled(known.AsSpan(k * order, order), variance * gain[k], gain);
            }

            for (var step = filter.Gap(i); step > 0; step--)
            {
                for (var k = 0; k < order; k++)
                {
                    filter.Advance(known.AsSpan(k * order), 1);
                }

                for (var k = 0; k < order; k++)
                {
                    filter.Advance(known.AsSpan(k), order);
                }
            }
        }

        return filter;
    }

    public override void Colour(Span<double> x) => Run(x, whiten: false);

    public override void Whiten(Span<double> x) => Run(x, whiten: true);

    public override void WhitenTransposed(Span<double> x)
    {
        var state = new double[_order];
        for (var i = x.Length - 1; i >= 0; i--)
        {
            for (var step = Gap(i); step > 0; step--)
            {
                var last = state[^1];
                for (var k = _order - 1; k >= 0; k--)
                {
                    state[k] = (k > 0 ? state[k - 1] : 0) + (recurrence[_order - 1 - k] * last);
                }
            }

            x[i] = (x[i] / spreads[i]) + Vectors.Dot(gains.AsSpan(i * _order, _order), state);
            state[0] -= x[i];
        }
    }

    private int Gap(int i) => i + 1 < places.Length ? places[i + 1] - places[i] : 0;

    private void Run(Span<double> x, bool whiten)
    {
        var state = new double[_order];
        for (var i = 0; i < x.Length; i++)
        {
            var surprise = whiten ? x[i] - state[0] : x[i] * spreads[i];
            x[i] = whiten ? surprise / spreads[i] : state[0] + surprise;
            Vectors.AddScaled(state, surprise, gains.AsSpan(i * _order, _order));
            for (var step = Gap(i); step > 0; step--)
            {
                Advance(state, 1);
            }
        }
    }

    private void Advance(Span<double> state, int stride)
    {
        var next = recurrence[^1] * state[0];
        for (var k = 1; k < _order; k++)
        {
            var shifted = state[k * stride];
            state[(k - 1) * stride] = shifted;
            next += recurrence[_order - 1 - k] * shifted;
        }

        state[(_order - 1) * stride] = Math.Abs(next) < 1e-150 ? 0 : next;
    }
}
