namespace Sampling.Weighting;

/// <summary>How a weight's factor follows its row's terms.</summary>
public enum CalibrationFunction
{
    /// <summary>1 + u.</summary>
    Linear,

    /// <summary>exp(u).</summary>
    Raking,

    /// <summary>A logistic curve between the bounds.</summary>
    Logit,
}

/// <summary>A calibration function F at one point.</summary>
/// <param name="Factor">F(u).</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="Integral">An integral of it, whose weighted sum the solution makes least.</param>
internal readonly record struct FactorAt(double Factor, double Slope, double Integral);

/// <summary>The calibration functions of Deville and Särndal (1992, section 2). Bounds cut off the first two.</summary>
internal sealed record Distance(CalibrationFunction Function, IReadOnlyList<double>? Bounds)
{
    // A factor at its bound has no slope. A slight one keeps Newton's equations solvable.
    private const double SlopeAtBound = 1e-7;

    public double Lower { get; } = Bounds?[0] ?? double.NegativeInfinity;

    public double Upper { get; } = Bounds?[1] ?? double.PositiveInfinity;

    public static IEnumerable<ValidationResult> Faults(CalibrationFunction function, IReadOnlyList<double>? bounds)
    {
        if (bounds is null && function == CalibrationFunction.Logit)
        {
            yield return new("the function 'logit' needs `bounds`, such as [0.5, 2].", ["Function"]);
        }

        if (bounds is not (null or [< 1, > 1]))
        {
            yield return new(
                "`bounds` are the least and the greatest factor by which a weight may change: "
                    + "one below 1 and one above, such as [0.5, 2].",
                [nameof(Bounds)]
            );
        }
    }

    public FactorAt At(double u)
    {
        if (Function == CalibrationFunction.Logit)
        {
            return Logistic(u);
        }

        var isLinear = Function == CalibrationFunction.Linear;
        var free = isLinear ? 1 + u : Math.Exp(u);
        var factor = Math.Clamp(free, Lower, Upper);
        var integral = isLinear ? factor * factor / 2 : factor;
        if (factor == free)
        {
            return new(factor, isLinear ? 1 : factor, integral);
        }

        var reachedAt = isLinear ? factor - 1 : Math.Log(factor);
        return new(factor, SlopeAtBound, integral + (factor * (u - reachedAt)));
    }

    private FactorAt Logistic(double u)
    {
        var range = Upper - Lower;
        var steepness = range / ((1 - Lower) * (Upper - 1));
        var logOdds = (steepness * u) + Math.Log((1 - Lower) / (Upper - 1));
        var share = 1 / (1 + Math.Exp(-logOdds));
        var softPlus = Math.Max(0, logOdds) + Math.Log(1 + Math.Exp(-Math.Abs(logOdds)));
        return new(
            Lower + (range * share),
            Math.Max(SlopeAtBound, range * steepness * share * (1 - share)),
            (Lower * u) + (range / steepness * softPlus)
        );
    }
}
