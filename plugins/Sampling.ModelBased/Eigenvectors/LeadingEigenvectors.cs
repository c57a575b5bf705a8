using MathNet.Numerics.LinearAlgebra;
using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The first eigenvectors of a covariance matrix, by subspace iteration with a Chebyshev filter (Rutishauser 1970).
/// </summary>
/// <remarks>
/// It needs only products, so the matrix keeps its structure. The leading eigenvalues of a long series lie within 1e-6
/// of each other, and a block of vectors separates them where a single Krylov sequence would need about N steps.
/// </remarks>
internal static class LeadingEigenvectors
{
    private const int MostUnits = 20_000,
        MostVectors = 300,
        MostPasses = 300,
        HighestDegree = 512,
        MostRounded = 1000,
        SolvedWhole = 200;
    private const double Tolerance = 1e-13,
        Indistinct = 1e-10;

    public static double[][] Of(DesignContext context, int wanted, bool stableTies)
    {
        var covariance = CovarianceMatrix.Of(context.RequireModel());
        const int scattered = CovarianceMatrix.MostFactored;
        if (
            covariance.Count > MostUnits
            || wanted > MostVectors
            || covariance.ProductCost > scattered * (scattered + 1.0) / 2
        )
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"this needs {wanted:N0} eigenvectors for {covariance.Count:N0} ")
                    + FormattableString.Invariant($"units. The limits are {MostVectors} eigenvectors and ")
                    + FormattableString.Invariant($"{MostUnits:N0} units, or {scattered:N0} scattered ones. ")
                    + "Use 'optimal' or 'equally-spaced'."
            );
        }

        if (context.IsValidating)
        {
            return StandIns(covariance.Count, wanted);
        }

        var (values, vectors) = Solve(covariance, wanted, new(context));
        var areUnique = Enumerable
            .Range(0, Math.Min(wanted, values.Length - 1))
            .All(k => values[k] - values[k + 1] >= Indistinct * values[0]);
        if (!areUnique)
        {
            context.Diagnostics.Warn(
                "some leading eigenvalues of the model's covariance are equal, so their eigenvectors are not "
                    + "unique, and Chao's rule could as well give other samples. "
                    + "'optimal' does not have this weakness."
            );
        }

        // Rounding picks among the eigenvectors of equal eigenvalues, so it must at least be the same everywhere.
        if (!areUnique && stableTies && covariance.Count <= MostRounded)
        {
            (_, vectors) = Solve(CovarianceMatrix.Of(RoundedModel.Of(context.RequireModel())), wanted, new(context));
        }

        return vectors[..wanted];
    }

    // Vectors without ties, from which a design gives one sample at once.
    private static double[][] StandIns(int count, int wanted)
    {
        var random = new RandomSource(0, "eigenvectors");
        return Array.ConvertAll(Vectors.Zeros(wanted, count), zeros =>
            Array.ConvertAll(zeros, _ => random.NextGaussian())
        );
    }

    private static (double[] Values, double[][] Vectors) Solve(CovarianceMatrix covariance, int wanted, Watch watch)
    {
        var width = Math.Max(2 * wanted, wanted + 24);
        if (covariance.Count <= Math.Max(SolvedWhole, 2 * width))
        {
            return Decompose(covariance.Count, (i, j) => covariance[i, j]);
        }

        var random = new RandomSource(0, "eigenvectors");
        var block = Vectors.Zeros(width, covariance.Count);
        for (int pass = 0, degree = 1; pass < MostPasses; pass++)
        {
            Orthonormalise(block, random);
            var basis = block;
            var products = covariance.Multiply(block);
            var (values, rotation) = Decompose(width, (i, j) => Vectors.Dot(basis[i], products[j]));
            block = Combine(basis, rotation);
            products = Combine(products, rotation);
            var residual = Enumerable.Range(0, wanted).Max(k => Residual(block[k], products[k], values[k]));
            if (residual <= Tolerance * values[0])
            {
                return (values, block);
            }

            watch.Report(Math.Log(residual / values[0]) / Math.Log(Tolerance));

            // The filter damps everything up to the cut. Its degree stops the first vector from gaining over 1e8 on the
            // last.
            var cut = Math.Max(Math.Min(values[^1], values[wanted - 1] * (1 - 1e-5)), 1e-14 * values[0]);
            degree = (int)
                Math.Clamp(
                    Math.Acosh(1e8) / Math.Acosh((2 * values[0] / cut) - 1),
                    1,
                    Math.Min(3 * degree, HighestDegree)
                );
            block = Filter(covariance, block, products, cut, degree, watch);
        }

        throw new NotApplicableException(
            "the leading eigenvectors of the model's covariance did not converge, as its eigenvalues are "
                + "almost equal. Use 'optimal'."
        );
    }

    private static double[][] Filter(
        CovarianceMatrix covariance,
        double[][] block,
        double[][] products,
        double cut,
        int degree,
        Watch watch
    )
    {
        double[][]? before = null;
        for (var step = 1; step <= degree; step++)
        {
            watch.ThrowIfStopped();
            var next = before is null ? products : covariance.Multiply(block);
            var factor = before is null ? 1 : 2;
            for (var k = 0; k < next.Length; k++)
            {
                Vectors.Scale(next[k], factor * 2 / cut);
                Vectors.AddScaled(next[k], -factor, block[k]);
                if (before is not null)
                {
                    Vectors.AddScaled(next[k], -1, before[k]);
                }
            }

            (before, block) = (block, next);
        }

        return block;
    }

    private static void Orthonormalise(double[][] block, RandomSource random)
    {
        for (var k = 0; k < block.Length; k++)
        {
            var whole = Math.Sqrt(Vectors.Dot(block[k], block[k]));
            var left = Vectors.Orthogonalise(block[k], block.AsSpan(0, k));
            if (!(left > 1e-15 * whole))
            {
                block[k] = Array.ConvertAll(block[k], _ => random.NextDouble() - 0.5);
                left = Vectors.Orthogonalise(block[k], block.AsSpan(0, k));
            }

            Vectors.Scale(block[k], 1 / left);
        }
    }

    private static (double[] Values, double[][] Vectors) Decompose(int count, Func<int, int, double> entry)
    {
        var triangle = Cholesky.Triangle(count, entry);
        var parts = Matrix<double>
            .Build.Dense(count, count, (i, j) => triangle[Math.Max(i, j)][Math.Min(i, j)])
            .Evd(Symmetricity.Symmetric);
        return (
            [.. parts.EigenValues.Select(value => value.Real).Reverse()],
            [.. Enumerable.Reverse(parts.EigenVectors.ToColumnArrays())]
        );
    }

    private static double[][] Combine(double[][] vectors, double[][] coefficients)
    {
        var results = Vectors.Zeros(coefficients.Length, vectors[0].Length);
        for (var k = 0; k < results.Length; k++)
        {
            for (var j = 0; j < vectors.Length; j++)
            {
                Vectors.AddScaled(results[k], coefficients[k][j], vectors[j]);
            }
        }

        return results;
    }

    private static double Residual(double[] vector, double[] product, double value)
    {
        double[] left = [.. product];
        Vectors.AddScaled(left, -value, vector);
        return Math.Sqrt(Vectors.Dot(left, left));
    }
}
