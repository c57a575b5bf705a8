using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Sampling.Correlation;

/// <summary>The autocorrelation of a column of the frame, along the list.</summary>
/// <remarks>
/// Every lag has the same divisor and a missing value counts as the mean, which keeps the result positive definite.
/// </remarks>
[Component("empirical", Citation = "Papageorgiou (2016)", Title = "the empirical autocorrelation")]
public sealed class Empirical(Empirical.Options options) : ICorrelationModel
{
    /// <param name="Variable">The column, such as an earlier survey's values or a proxy.</param>
    /// <param name="Lags">
    /// Fades the correlations linearly to zero after this lag, which damps the noise of long lags. By default all lags
    /// count in full.
    /// </param>
    public sealed record Options([Column] string Variable, [Range(1, int.MaxValue)] int? Lags = null);

    public ICorrelation Prepare(Frame frame)
    {
        var values = frame.NumbersOrMissing(options.Variable);
        int[] known = [.. Enumerable.Range(0, frame.Count).Where(unit => !double.IsNaN(values[unit]))];
        if (known.All(unit => values[unit] == values[known[0]]))
        {
            throw new InputException(
                $"column '{options.Variable}' does not vary, so it has no autocorrelation. Name another column."
            );
        }

        var span = LagCorrelation.Span(frame);
        var origin = known.Min(frame.Position);
        var mean = known.Average(unit => values[unit]);
        var series = new Complex[BitOperations.RoundUpToPowerOf2(2 * (uint)span)];
        foreach (var unit in known)
        {
            series[frame.Position(unit) - origin] = values[unit] - mean;
        }

        Fourier.Forward(series);
        series = Array.ConvertAll(series, value => value * Complex.Conjugate(value));
        Fourier.Inverse(series);
        var window = options.Lags + 1.0 ?? double.PositiveInfinity;
        return LagCorrelation.Of(
            frame,
            [
                .. series
                    .Take((int)Math.Min(span, window))
                    .Select((value, lag) => value.Real / series[0].Real * (1 - (lag / window))),
            ]
        );
    }
}
