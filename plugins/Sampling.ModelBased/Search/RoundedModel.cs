using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>A model's covariance without its last bits, in which two machines' exponentials and powers may differ.</summary>
/// <remarks>
/// All other arithmetic of the searches is the same everywhere, so from this model they take the same path even where
/// many samples are equally good.
/// </remarks>
internal static class RoundedModel
{
    private const int KeptBits = 36;
    private const double Alike = 1e-11;

    /// <summary>The rounded model, whose greatest standard deviation is 1.</summary>
    public static Superpopulation Of(Superpopulation model)
    {
        var greatest = model.StandardDeviations.Max();
        double Deviation(double value) => value > 0 ? Round(value / greatest, Math.ILogB(value / greatest)) : 0;
        return new(model.Frame, [], [.. model.StandardDeviations.Select(Deviation)], new Rounded(Correlations(model)));
    }

    /// <summary>
    /// Whether two units have the same variance and the same covariance with the total, as mirror images in a series or
    /// a grid do. Without such units, no two samples are equally good.
    /// </summary>
    public static bool HasLikeUnits(Superpopulation model)
    {
        var withTotal = CovarianceMatrix.Of(model).WithTotal;
        double[] sizes =
        [
            .. withTotal.Select((covariance, unit) => Math.Abs(covariance) + model.Covariance(unit, unit)).Order(),
        ];
        return sizes.Zip(sizes.Skip(1)).Any(pair => pair.Second - pair.First <= Alike * pair.Second);
    }

    /// <summary>The factor that turns a variance under the rounded model into one under the model.</summary>
    public static double Scale(Superpopulation model) => model.StandardDeviations.Max(value => value * value);

    private static double Round(double value, int exponent = 0) =>
        Math.ScaleB(Math.Round(Math.ScaleB(value, KeptBits - exponent)), exponent - KeptBits);

    // A Markov chain has very many equally good samples. Rounding only its links keeps them equal.
    private static double[][] Correlations(Superpopulation model)
    {
        var exact = model.Correlation;
        var isChain = exact.As<IMarkovCorrelation>() is { Nugget: 0 };
        var rows = Cholesky.Triangle(model.Frame.Count, (unit, earlier) => Round(exact.Between(unit, earlier)));
        for (var unit = 2; isChain && unit < rows.Length; unit++)
        {
            for (var earlier = 0; earlier < unit - 1; earlier++)
            {
                rows[unit][earlier] = rows[unit][unit - 1] * rows[unit - 1][earlier];
            }
        }

        return rows;
    }

    private sealed class Rounded(double[][] triangle) : ICorrelationModel, ICorrelation
    {
        public ICorrelation Prepare(Frame frame) => this;

        public double Between(int first, int second) => triangle[Math.Max(first, second)][Math.Min(first, second)];
    }
}
