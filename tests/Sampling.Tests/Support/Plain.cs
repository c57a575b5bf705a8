using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using Sampling.Engine.Core.Config;

namespace Sampling.Tests;

/// <summary>The textbook formulas on dense matrices, as twins of the structured code.</summary>
internal static class Plain
{
    public static Matrix<double> Covariance(Superpopulation model) =>
        Matrix<double>.Build.Dense(model.Frame.Count, model.Frame.Count, model.Covariance);

    public static Matrix<double> Part(Matrix<double> whole, IReadOnlyList<int> units) =>
        Matrix<double>.Build.Dense(units.Count, units.Count, (i, j) => whole[units[i], units[j]]);

    /// <summary>Universal kriging of Σ target·y, by the bordered system.</summary>
    public static (Vector<double> Weights, double Mse) Blup(
        Superpopulation model,
        Matrix<double> v,
        IReadOnlyList<int> units,
        Func<int, double> target
    )
    {
        var (a, n) = (Vector<double>.Build.Dense(v.RowCount, target), units.Count);
        var withTarget = v * a;
        double Entry(int i, int j) =>
            j < n ? v[units[i], units[j]]
            : i < n ? model.Terms[j - n].Values[units[i]]
            : 0;
        var system = Matrix<double>.Build.Dense(n + model.Terms.Count, n + model.Terms.Count, (i, j) =>
            Entry(Math.Min(i, j), Math.Max(i, j))
        );
        var right = Vector<double>.Build.DenseOfEnumerable([
            .. units.Select(unit => withTarget[unit]),
            .. model.Terms.Select(term => term.Values.Zip(a, (x, y) => x * y).Sum()),
        ]);
        var solution = system.Solve(right);
        return (solution.SubVector(0, n), (a * withTarget) - (solution * right));
    }

    /// <summary>
    /// The variance of Σ weight·y less the total, plus the squared bias under any given coefficients.
    /// </summary>
    public static double Mse(
        Superpopulation model,
        Matrix<double> v,
        IReadOnlyList<int> units,
        IEnumerable<double> weights
    )
    {
        var error = Vector<double>.Build.Dense(v.RowCount, -1);
        foreach (var (unit, weight) in units.Zip(weights))
        {
            error[unit] += weight;
        }

        return (error * v * error)
            + Math.Pow(
                model.Terms.Sum(term => (term.Coefficient ?? 0) * term.Values.Zip(error, (x, y) => x * y).Sum()),
                2
            );
    }

    public static IEnumerable<int[]> Samples(int count, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(size - 1, count - size + 1)
                .SelectMany(last => Samples(last, size - 1).Select(units => (int[])[.. units, last]));

    public static double[] Numbers(this JsonNode list) => [.. list.AsArray().Select(item => (double)item)];

    /// <summary>The units of a reference file, which counts from 1.</summary>
    public static int[] Units(this JsonNode list) => [.. list.AsArray().Select(item => (int)item - 1)];
}
