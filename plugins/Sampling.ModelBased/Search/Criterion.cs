namespace Sampling.ModelBased;

/// <summary>
/// Takes a sample that beat the threshold, with its error, and gives the new threshold. It must copy the units to keep
/// them.
/// </summary>
internal delegate double SampleOffer(ReadOnlySpan<int> units, double error);

/// <summary>
/// The mean squared error of one estimator as a function of the sample, in the forms that searches need. Not
/// thread-safe.
/// </summary>
internal abstract class Criterion(CovarianceRows rows, int size)
{
    public CovarianceRows Rows => rows;

    public int Count => rows.Count;

    public int Size => size;

    /// <summary>
    /// About how many steps <see cref="Enumerate"/> takes. It visits each start of a sample once for each unit after
    /// it.
    /// </summary>
    public virtual double EnumerationCost => Binomial(Count + 2, size);

    /// <summary>About how many steps <see cref="Exchange.Start"/> takes.</summary>
    public abstract double StartCost { get; }

    /// <summary>
    /// The share of the error by which one move must beat another to be preferred to it. Within that the first is
    /// taken, and not the one that rounding favours.
    /// </summary>
    public double TieTolerance { get; set; }

    public static double Binomial(int count, int size)
    {
        var result = 1.0;
        for (var k = 1; k <= Math.Min(size, count - size) && double.IsFinite(result); k++)
        {
            result = result * (count - k + 1) / k;
        }

        return result;
    }

    /// <summary>
    /// Tries every sample, and offers those whose error is below the threshold, which starts at infinity.
    /// </summary>
    public abstract void Enumerate(SampleOffer offer, Watch watch);

    public abstract Exchange NewExchange();

    /// <summary>The share of all samples that start before a unit.</summary>
    public double ShareBefore(int unit) => 1 - (Binomial(Count - unit, size) / Binomial(Count, size));
}
