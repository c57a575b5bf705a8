using Sampling.Numerics;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>Which likelihood is maximised.</summary>
internal enum FitMethod
{
    /// <summary>The restricted likelihood, that of the residuals, which does not understate the variance.</summary>
    Reml,

    /// <summary>The full likelihood.</summary>
    Ml,
}

/// <summary>The best mean and scale for one correlation.</summary>
/// <param name="LogLikelihood">The greatest log-likelihood over the mean and the scale.</param>
/// <param name="Scale">The factor on each unit's relative variance.</param>
/// <param name="Coefficients">The coefficient of each term.</param>
/// <param name="IsSingular">Whether the correlation matrix needed a ridge.</param>
internal sealed record Profile(double LogLikelihood, double Scale, double[] Coefficients, bool IsSingular);

/// <summary>The Gaussian likelihood of some data, as a function of their correlation alone.</summary>
/// <param name="shape">
/// The units with data, the terms of their mean, and their standard deviations up to a common factor.
/// </param>
/// <param name="values">The value of each unit.</param>
/// <param name="method">The kind of likelihood.</param>
internal sealed class Likelihood(Superpopulation shape, double[] values, FitMethod method)
{
    private readonly Regressors _regressors = new(shape.Terms);
    private readonly int[] _units = [.. Enumerable.Range(0, values.Length)];

    // Residuals this small are the rounding of the values.
    private readonly double _leastScale =
        1e-28 * values.Select((value, unit) => Math.Pow(value / shape.StandardDeviations[unit], 2)).Average();

    public Frame Frame => shape.Frame;

    public int Terms => _regressors.Count;

    // Harville (1977), without the constant log|X′X|/2 that some programs add to the restricted form.
    public Profile Of(ICorrelationModel correlation)
    {
        var factor = CovarianceMatrix
            .Of(new(shape.Frame, shape.Terms, shape.StandardDeviations, correlation))
            .Factor(_units);
        var regression = new GeneralisedLeastSquares(factor, _regressors);
        var (coefficients, residuals) = regression.Fit(values);
        var freedom = method == FitMethod.Reml ? regression.DegreesOfFreedom : values.Length;
        var scale = Vectors.Dot(residuals, residuals) / freedom;
        if (!(scale > _leastScale && double.IsFinite(scale)))
        {
            throw new NotApplicableException(
                "the terms of the mean give the values exactly, which leaves no errors to fit. Take a term out of `model.mean`."
            );
        }

        var deviance =
            (freedom * (Math.Log(2 * Math.PI * scale) + 1))
            + factor.LogDeterminant
            + (method == FitMethod.Reml ? regression.LogDeterminant : 0);
        return new(-deviance / 2, scale, _regressors.Uncentre(coefficients), factor.Ridge > 0);
    }
}
