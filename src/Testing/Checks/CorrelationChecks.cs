using MathNet.Numerics.LinearAlgebra;
using Sampling.Numerics;

namespace Sampling.Testing;

internal static class CorrelationChecks
{
    private const int MostUnits = 300;

    /// <summary>Tries the model where a negative eigenvalue would show: on many units within each other's reach.</summary>
    public static void RunAtItsScale(CheckCase check, Findings findings)
    {
        var model = check.Correlation!.Value;
        foreach (var (name, frame) in CorrelationFrames.For(model))
        {
            findings.Setting = Invariant($"{name}, N = {frame.Count}");
            findings.Attempt(CaseChecks.Runs, () => CheckValues(Values(model.Prepare(frame), frame.Count), findings));
        }

        findings.Trust("positive definiteness in three dimensions and on the globe");
    }

    public static void Run(ICorrelationModel model, Setting setting, Findings findings)
    {
        var frame = setting.Frame;
        var units = Math.Min(setting.Frame.Count, MostUnits);
        var correlation = model.Prepare(frame);
        var matrix = Values(correlation, units);
        if (!CheckValues(matrix, findings))
        {
            return;
        }

        // Products go through whatever structure the correlation states, and must agree with its single values.
        if (units == frame.Count)
        {
            findings.Claim("stated structure", () =>
            {
                var x = Vector<double>.Build.Dense(units, unit => Math.Sin(unit + 1));
                var product = new double[units];
                CovarianceMatrix
                    .Of(new(frame, [], [.. Enumerable.Repeat(1.0, units)], model))
                    .Multiply(x.ToArray(), product);
                return (matrix * x).Zip(product).All(pair => Chance.Close(pair.First, pair.Second, units))
                    ? null
                    : "it disagrees with the values of Between";
            });
        }

        if (!setting.IsEdge)
        {
            findings.Claim("thread safety", () =>
                Threads.Disagreement(
                    units * units,
                    cell => correlation.Between(cell / units, cell % units),
                    (a, b) => a.Equals(b)
                )
            );
            Capabilities.TrustTheRest(correlation, findings);
            Capabilities.TrustTheRest(model, findings);
        }
    }

    private static Matrix<double> Values(ICorrelation correlation, int units) =>
        Matrix<double>.Build.Dense(units, units, correlation.Between);

    /// <returns>Whether the values are at least those of a symmetric matrix, from −1 to 1.</returns>
    private static bool CheckValues(Matrix<double> matrix, Findings findings)
    {
        var sound = findings.Claim("correlations from −1 to 1, and 1 for a unit with itself", () => RangeFault(matrix));
        sound &= findings.Claim("symmetry", () => SymmetryFault(matrix));
        if (sound)
        {
            findings.Claim("positive definiteness", () => DefinitenessFault(matrix));
        }

        return sound;
    }

    private static string? RangeFault(Matrix<double> matrix)
    {
        foreach (var (first, second, value) in matrix.EnumerateIndexed())
        {
            var isInRange = Math.Abs(value) <= 1 + 1e-12;
            if (!isInRange || (first == second && !Chance.Close(value, 1)))
            {
                return Invariant($"units {first + 1} and {second + 1} have {value:G6}");
            }
        }

        return null;
    }

    private static string? SymmetryFault(Matrix<double> matrix)
    {
        foreach (var (first, second, value) in matrix.EnumerateIndexed())
        {
            if (!Chance.Close(value, matrix[second, first], 1))
            {
                return Invariant($"units {first + 1} and {second + 1} get two values, by the order of asking");
            }
        }

        return null;
    }

    private static string? DefinitenessFault(Matrix<double> matrix)
    {
        var rounding = 1e-9 * matrix.RowCount;
        if (
            Cholesky.Factor(Cholesky.Triangle(matrix.RowCount, (i, j) => matrix[i, j] + (i == j ? rounding : 0)))
            is not null
        )
        {
            return null;
        }

        var least = matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return Invariant($"the matrix has the eigenvalue {least:G4}, so some sum of the values would have a negative ")
            + "variance. Where the model is not valid, let it throw InputException";
    }
}
