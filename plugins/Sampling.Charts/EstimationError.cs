using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Sampling.Numerics;

namespace Sampling.Charts;

/// <summary>How far one method's estimated centre and variance may be from those of the process.</summary>
/// <param name="Freedom">The degrees of freedom of the variance; infinite if the model states it.</param>
/// <param name="Bias">The expectation of the estimated variance, over the true one.</param>
/// <param name="CentreShare">The variance of the centre, over that of one subgroup's mean.</param>
internal sealed record EstimationError(double Freedom, double Bias, double CentreShare)
{
    // Covariances are summed over all pairs of at most this many values, or of one subgroup, and scaled to the rest.
    private const int MostValues = 600;

    private double Inflation => Math.Sqrt((1 + CentreShare) / Bias);

    /// <summary>For the mean standard deviation of independent normal values, over c₄.</summary>
    public static EstimationError OfIndependent(int subgroups, int size)
    {
        // Patnaik's (1950) fit of a scaled χ with the same coefficient of variation.
        var relativeVariance = ((1 / Math.Pow(C4(size), 2)) - 1) / subgroups;
        var freedom = (1 / (2 * relativeVariance)) + 0.25;
        return new(freedom, 1 + relativeVariance, 1.0 / subgroups);
    }

    /// <summary>For the variance within the subgroups, and for the variance of all their values.</summary>
    public static (EstimationError Within, EstimationError Overall) UnderModel(
        Superpopulation model,
        List<Subgroup> used
    )
    {
        var size = used[0].Values.Length;
        var head = used[..Math.Clamp(MostValues / size, 1, used.Count)];
        var times = (double)used.Count / head.Count;
        int[] units = [.. head.SelectMany(subgroup => Enumerable.Range(subgroup.Index * size, size))];
        var covariance = CovarianceMatrix.Of(model);
        double[][] matrix = [.. units.Select(first => Array.ConvertAll(units, second => covariance[first, second]))];

        var ofCentre = matrix.Average(row => row.Average()) / times;
        var ofOneMean = matrix.Select((row, place) => row.Skip(place / size * size).Take(size).Average()).Average();
        var ofOneValue = matrix.Select((row, place) => row[place]).Average();
        var centreShare = ofOneMean > 0 ? ofCentre / ofOneMean : 0;

        var values = used.Count * (double)size;
        var overallBias = (1 - (ofCentre / ofOneValue)) * values / (values - 1);
        return (
            new(times * FreedomOfSquares(matrix, size), 1, centreShare),
            model.HasScale
                ? new(double.PositiveInfinity, 1, centreShare)
                : new(times * FreedomOfSquares(matrix, units.Length), overallBias, centreShare)
        );
    }

    /// <summary>The expectation of the standard deviation of so many independent normal values, over σ.</summary>
    public static double C4(int size) =>
        Math.Sqrt(2.0 / (size - 1))
        * Math.Exp(SpecialFunctions.GammaLn(size / 2.0) - SpecialFunctions.GammaLn((size - 1) / 2.0));

    /// <summary>With a fitted correlation, a mean's variance is known about as well as from the means themselves.</summary>
    public EstimationError FittedTo(int subgroups) =>
        this with
        {
            Freedom = Math.Clamp(subgroups - 1, 1, Math.Max(1, Freedom)),
        };

    /// <summary>The average false-alarm rate of limits that ignore this error, over the nominal rate.</summary>
    public double ExcessAlarms(double sigmas) =>
        StudentT.CDF(0, 1, Freedom, -sigmas / Inflation) / Normal.CDF(0, 1, -sigmas);

    /// <summary>The factor that makes limits into prediction limits for a new subgroup's mean.</summary>
    public double Widening(double sigmas) =>
        -StudentT.InvCDF(0, 1, Freedom, Normal.CDF(0, 1, -sigmas)) / sigmas * Inflation;

    // Satterthwaite's tr(AΣ)² / tr((AΣ)²), where A takes from each value the mean of its run.
    private static double FreedomOfSquares(double[][] covariance, int run)
    {
        double[] Centred(double[] row) => [.. row.Chunk(run).SelectMany(LessTheirMean)];
        var product = Array.ConvertAll(covariance, Centred);
        var (trace, traceOfSquare) = (0.0, 0.0);
        for (var i = 0; i < product.Length; i++)
        {
            trace += product[i][i];
            for (var j = 0; j < product.Length; j++)
            {
                traceOfSquare += product[i][j] * product[j][i];
            }
        }

        return trace * trace / traceOfSquare;
    }

    private static IEnumerable<double> LessTheirMean(double[] values)
    {
        var mean = values.Average();
        return values.Select(value => value - mean);
    }
}
