namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One primary unit's part in an estimate, or that of several alike.</summary>
/// <param name="Primary">The primary unit, or <see cref="RestOfStratum"/>.</param>
/// <param name="Stratum">Its stratum.</param>
/// <param name="Residual">Its term less the mean of its stratum, as <see cref="PrimaryTerms.Stretched"/> gives it.</param>
/// <param name="Unsampled">Its finite population correction.</param>
internal record struct PrimaryTerm(int Primary, int Stratum, double Residual, double Unsampled)
{
    /// <summary>Stands for all the primary units of a stratum that are not listed on their own.</summary>
    public const int RestOfStratum = -1;

    /// <summary>The number of primary units that it stands for.</summary>
    public double Count { get; init; } = 1;

    /// <summary>The mean square of their corrections.</summary>
    public double SquaredUnsampled { get; init; } = Unsampled * Unsampled;

    /// <summary>The sum of its rows' contributions.</summary>
    public double Total { get; set; }

    /// <summary>The weight of its rows in the domain.</summary>
    public double Weight { get; init; }

    /// <summary>The leverage of its rows, where a model is fitted.</summary>
    public double Leverage { get; init; }
}

/// <summary>The factors of a stratum's residuals, of their cubes and of their fourth powers.</summary>
internal readonly record struct StratumFactors(double Stretch, double Cubes, double FourthPowers);

/// <summary>The sums of the powers 0 to 3 of some terms.</summary>
internal record struct PowerSums(double Count, double Sum, double Squares, double Cubes)
{
    /// <summary>The skewness of the sum of all the strata's terms, each about its stratum's mean.</summary>
    public static double SkewnessWithin(IEnumerable<PowerSums> strata)
    {
        var (second, third, gross) = (0.0, 0.0, 0.0);
        foreach (var (count, sum, squares, cubes) in strata)
        {
            var mean = sum / count;
            second += squares - (sum * mean);
            third += cubes - (3 * mean * squares) + (2 * mean * mean * sum);
            gross += squares;
        }

        var isRounding = second <= 1e-9 * gross;
        return isRounding ? 0 : third / (second * Math.Sqrt(second));
    }

    public void Add(double term) =>
        this = new(Count + 1, Sum + term, Squares + (term * term), Cubes + (term * term * term));
}

/// <summary>A number for each primary unit of a sample, with the sums that a correlation needs.</summary>
internal sealed class PrimaryColumn
{
    public PrimaryColumn(FirstStage stage, double[] values)
    {
        var mean = values.Average();
        Centred = Array.ConvertAll(values, value => value - mean);
        Squares = Centred.Sum(value => value * value);
        OfStrata = new double[stage.StratumSizes.Count];
        for (var primary = 0; primary < values.Length; primary++)
        {
            OfStrata[stage.Strata[primary]] += Centred[primary];
        }
    }

    /// <summary>The numbers less their mean.</summary>
    public double[] Centred { get; }

    public double Squares { get; }

    /// <summary>The sum of <see cref="Centred"/> in each stratum.</summary>
    public double[] OfStrata { get; }
}
