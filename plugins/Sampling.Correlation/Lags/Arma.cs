namespace Sampling.Correlation;

/// <summary>
/// An autoregressive moving average along the list, with the signs of y(t) = ar·y(t − 1) + e(t) + ma·e(t − 1).
/// </summary>
[Component("arma", Title = "an autoregressive moving average")]
public sealed class Arma(Arma.Options options) : ICorrelationModel, IFittableCorrelation
{
    private const int HighestOrder = 400,
        HighestFittedOrder = 12;

    /// <param name="Ar">The autoregressive coefficients, from lag 1.</param>
    /// <param name="Ma">The moving-average coefficients, from lag 1.</param>
    /// <param name="P">For a candidate of fit, the number of autoregressive coefficients to estimate.</param>
    /// <param name="Q">For a candidate of fit, the number of moving-average coefficients to estimate.</param>
    public sealed record Options(
        [MaxLength(HighestOrder)] IReadOnlyList<double>? Ar = null,
        [MaxLength(HighestOrder)] IReadOnlyList<double>? Ma = null,
        [Range(0, HighestFittedOrder)] int? P = null,
        [Range(0, HighestFittedOrder)] int? Q = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Ar is null && Ma is null && P is null && Q is null)
            {
                yield return new(
                    "'arma' needs the coefficients `ar` or `ma`, or, as a candidate of fit, the orders `p` or `q`."
                );
            }

            if ((P is { } p && Ar is not null && Ar.Count != p) || (Q is { } q && Ma is not null && Ma.Count != q))
            {
                yield return new(
                    "`p` and `q` must be the lengths of `ar` and `ma`. Give either the orders or the coefficients."
                );
            }

            if (Ar is not null && !ArmaProcess.IsStationary(Ar))
            {
                yield return new(
                    "this ARMA model is not stationary: its autoregressive polynomial has a root on or inside "
                        + "the unit circle. Use smaller coefficients, or put the trend in the model's mean.",
                    [nameof(Ar)]
                );
            }
        }
    }

    private int FreeAr => options.Ar is null ? options.P ?? 0 : 0;

    private int FreeMa => options.Ma is null ? options.Q ?? 0 : 0;

    public ICorrelation Prepare(Frame frame)
    {
        if (FreeAr + FreeMa > 0)
        {
            throw Unset.Parameter("arma", FreeAr > 0 ? "ar" : "ma");
        }

        IReadOnlyList<double> ar = options.Ar ?? [],
            ma = options.Ma ?? [];
        return ar.Count == 1 && ma.Count == 0
            ? new Ar1(new(ar[0])).Prepare(frame)
            : LagCorrelation.Of(
                frame,
                ArmaProcess.Autocorrelations(ar, ma, LagCorrelation.Span(frame)),
                [.. ar, .. new double[Math.Max(0, ma.Count + 1 - ar.Count)]]
            );
    }

    // Partial autocorrelations in (−1, 1) give every stationary and invertible model, and no other (Monahan 1984).
    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        [
            .. Enumerable
                .Range(1, FreeAr)
                .Select(lag => new FreeParameter($"partial ar at lag {lag}", -0.9999, 0.9999, lag == 1 ? 0.3 : 0)),
            .. Enumerable
                .Range(1, FreeMa)
                .Select(lag => new FreeParameter($"partial ma at lag {lag}", -0.9999, 0.9999, 0)),
        ];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var ar = options.Ar ?? ArmaProcess.FromPartial(values.Take(FreeAr));
        var ma = options.Ma ?? [.. ArmaProcess.FromPartial(values.Skip(FreeAr)).Select(value => -value)];
        return new(new Arma(new(ar, ma)), new Dictionary<string, object> { ["ar"] = ar, ["ma"] = ma });
    }
}
