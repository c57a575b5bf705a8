namespace Sampling.Numerics;

/// <summary>A regression with correlated errors on some units, through the factors Q·R of its whitened terms.</summary>
/// <remarks>The normal equations are never formed, as they would square the condition number.</remarks>
public sealed class GeneralisedLeastSquares
{
    private const double Collinear = 1e-10;
    private readonly Regressors _regressors;
    private readonly double[][] _basis;

    // The columns of R, each down to the diagonal.
    private readonly double[][] _triangle;

    /// <summary>Prepares the regression on the factored units.</summary>
    /// <exception cref="NotApplicableException">These units do not determine every coefficient.</exception>
    public GeneralisedLeastSquares(CovarianceFactor factor, Regressors regressors)
    {
        Factor = factor;
        _regressors = regressors;
        _basis = new double[regressors.Count][];
        _triangle = new double[regressors.Count][];
        for (var k = 0; k < regressors.Count; k++)
        {
            var column = regressors.Take(k, factor.Units.AsSpan());
            _basis[k] = column;
            factor.Whiten(column);
            var whole = Math.Sqrt(Vectors.Dot(column, column));
            var parts = new double[k + 1];
            _triangle[k] = parts;
            parts[k] = Vectors.Orthogonalise(column, _basis.AsSpan(0, k), parts);
            if (!(parts[k] > Collinear * whole))
            {
                throw new NotApplicableException(
                    factor.Units.Length < regressors.Count
                        ? $"the model's mean has {regressors.Count} term(s), which {factor.Units.Length} "
                            + "unit(s) cannot determine. Use more units or fewer terms."
                        : $"among these units the term '{regressors.Terms[k].Name}' is zero or follows from "
                            + "the other terms of the mean, so its coefficient cannot be estimated. "
                            + "Take it out of `model.mean`, or use other units."
                );
            }

            Vectors.Scale(column, 1 / parts[k]);
        }
    }

    /// <summary>The factored covariance of the units.</summary>
    public CovarianceFactor Factor { get; }

    /// <summary>The columns of Q.</summary>
    public IReadOnlyList<double[]> Basis => _basis;

    /// <summary>The number of units less the number of terms.</summary>
    public int DegreesOfFreedom => Factor.Units.Length - _basis.Length;

    /// <summary>The logarithm of the determinant of X′V⁻¹X.</summary>
    public double LogDeterminant => 2 * _triangle.Sum(column => Math.Log(column[^1]));

    /// <summary>The coefficients of the centred terms, and the whitened residuals.</summary>
    /// <param name="values">The value of each factored unit.</param>
    public (double[] Coefficients, double[] Residuals) Fit(ReadOnlySpan<double> values)
    {
        double[] residuals = [.. values],
            coefficients = new double[_basis.Length];
        var offset = _regressors.Constant < 0 ? 0 : values[0];
        foreach (ref var value in residuals.AsSpan())
        {
            value -= offset;
        }

        Factor.Whiten(residuals);
        Vectors.Orthogonalise(residuals, _basis, coefficients);
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            coefficients[k] /= _triangle[k][k];
            Vectors.AddScaled(coefficients.AsSpan(0, k), -coefficients[k], _triangle[k].AsSpan(0, k));
        }

        if (_regressors.Constant >= 0)
        {
            coefficients[_regressors.Constant] += offset / _regressors[_regressors.Constant, 0];
        }

        return (coefficients, residuals);
    }

    /// <summary>
    /// Multiplies values of the centred terms by the inverse of R′, so that their squared length is the variance of the
    /// fitted mean there.
    /// </summary>
    public void Standardise(Span<double> terms)
    {
        for (var k = 0; k < terms.Length; k++)
        {
            terms[k] = (terms[k] - Vectors.Dot(_triangle[k].AsSpan(0, k), terms[..k])) / _triangle[k][k];
        }
    }

    /// <summary>The weights of the best linear unbiased predictor of some quantity.</summary>
    /// <param name="covariances">Its covariance with each factored unit.</param>
    /// <param name="terms">Its value of each centred term.</param>
    public double[] PredictorWeights(ReadOnlySpan<double> covariances, ReadOnlySpan<double> terms)
    {
        double[] weights = [.. covariances],
            target = [.. terms];
        Factor.Whiten(weights);
        Standardise(target);
        Vectors.Orthogonalise(weights, _basis);
        for (var k = 0; k < target.Length; k++)
        {
            Vectors.AddScaled(weights, target[k], _basis[k]);
        }

        Factor.WhitenTransposed(weights);
        return weights;
    }
}
