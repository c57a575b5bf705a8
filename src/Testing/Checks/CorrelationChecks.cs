using MathNet.Numerics.LinearAlgebra;
using Sampling.Numerics;

namespace Sampling.Testing;

internal static class CorrelationChecks
{
    private const int MostUnits = 300;

    public static void Run(ICorrelationModel model, Setting setting, Findings findings)
    {
        var (frame, units) = (setting.Frame, Math.Min(setting.Frame.Count, MostUnits));
        var correlation = model.Prepare(frame);
        var matrix = Matrix<double>.Build.Dense(units, units, correlation.Between);
        var sound = findings.Claim("correlations from −1 to 1, and 1 for a unit with itself", () =>
            matrix
                .EnumerateIndexed()
                .Where(cell =>
                    !(Math.Abs(cell.Item3) <= 1 + 1e-12) || (cell.Item1 == cell.Item2 && !Chance.Close(cell.Item3, 1))
                )
                .Select(cell => Invariant($"units {cell.Item1 + 1} and {cell.Item2 + 1} have {cell.Item3:G6}"))
                .FirstOrDefault()
        );
        sound &= findings.Claim("symmetry", () =>
            matrix
                .EnumerateIndexed()
                .Where(cell => !Chance.Close(cell.Item3, matrix[cell.Item2, cell.Item1], 1))
                .Select(cell =>
                    Invariant($"units {cell.Item1 + 1} and {cell.Item2 + 1} get two values, by the order of asking")
                )
                .FirstOrDefault()
        );
        if (!sound)
        {
            return;
        }

        findings.Claim("positive definiteness", () =>
            matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) is var least
            && least < -1e-9 * units
                ? Invariant(
                    $"the matrix has the eigenvalue {least:G4}, so some sum of the values would have a negative variance"
                )
                : null
        );

        // Products go through whatever structure the correlation states, and must agree with its single values.
        if (units == frame.Count)
        {
            findings.Claim("stated structure", () =>
            {
                var (x, product) = (Vector<double>.Build.Dense(units, unit => Math.Sin(unit + 1)), new double[units]);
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
        }
    }
}
