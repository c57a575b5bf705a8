namespace Sampling.ModelBased;

/// <summary>The samples with the least error so far, each judged by the estimator's own exact error.</summary>
/// <param name="error">The error of units in ascending order.</param>
/// <param name="rounding">How far rounding alone may move an error.</param>
internal sealed class BestSamples(Func<int[], double> error, double rounding)
{
    public const int MostTies = 256;
    private readonly List<int[]> _ties = [];

    public IReadOnlyList<int[]> Ties => _ties;

    public double Least { get; private set; } = double.PositiveInfinity;

    /// <summary>The error below which a sample is worth offering.</summary>
    public double Threshold => _ties.Count < MostTies ? Least + Tolerance : Least - Tolerance;

    public double Tolerance => _ties.Count == 0 ? 0 : (1e-11 * Least) + rounding;

    /// <summary>Keeps units in ascending order if none are better, and returns their error.</summary>
    public double Offer(int[] units)
    {
        var value = error(units);
        if (value < Least - Tolerance)
        {
            _ties.Clear();
            Least = value;
        }

        if (value <= Threshold && double.IsFinite(value) && !_ties.Contains(units, SameUnits.Comparer))
        {
            _ties.Add([.. units]);
        }

        return value;
    }
}
