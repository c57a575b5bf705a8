namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// A variance over that of a simple random sample of as many units, which the weighted sample estimates (Kish 1965).
/// </summary>
internal static class DesignEffect
{
    // Weights whose mean is below this may have been scaled to the sample's size, and say nothing of the population's.
    private const double LeastMeanWeight = 1.05;

    /// <param name="variance">The variance of the estimated total of the influences.</param>
    /// <param name="domain">The domain.</param>
    /// <param name="influences">The influence of each of its rows. That of any other row in use is 0.</param>
    public static double Of(double variance, SampledDomain domain, ImmutableArray<double> influences)
    {
        var sample = domain.Sample;
        double size = sample.Used.Count;
        var usual = influences.Length < size || influences.IsEmpty ? 0 : influences[0];
        var varies = size > 1 && influences.AsSpan().ContainsAnyExcept(usual);
        if (!varies || variance < 0 || sample.Plan.Variance.IsModelBased || sample.BaseWeights() is null)
        {
            return double.NaN;
        }

        var weights = domain.Members.BaseWeights;
        var (weight, inside, sum, squares) = (sample.BaseWeightSum, 0.0, 0.0, 0.0);
        for (var place = 0; place < influences.Length; place++)
        {
            inside += weights[place];
            sum += weights[place] * influences[place];
        }

        var mean = sum / weight;
        for (var place = 0; place < influences.Length; place++)
        {
            squares += weights[place] * (influences[place] - mean) * (influences[place] - mean);
        }

        squares += influences.Length < size ? (weight - inside) * mean * mean : 0;
        var unitVariance = squares / weight * size / (size - 1);
        var frame = sample.Plan.HasFrame ? sample.Plan.Context.Frame : null;
        var population = frame?.Size ?? weight;
        var isFinite = frame is null ? weight > LeastMeanWeight * size : frame.Measures is null;
        var unsampled = isFinite ? population - size : population;
        var simple = population * unsampled * unitVariance / size;
        return simple > 0 ? variance / simple : double.NaN;
    }
}
