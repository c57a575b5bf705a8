namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// A variance over that of a simple random sample of as many units, which the weighted sample estimates (Kish 1965).
/// </summary>
internal static class DesignEffect
{
    /// <param name="variance">The variance of the estimated total of the influences.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="influences">The influence of each row in use.</param>
    public static double Of(double variance, WeightedSample sample, ImmutableArray<double> influences)
    {
        var varies = influences.Length > 1 && influences.Any(influence => influence != influences[0]);
        if (!varies || variance < 0 || sample.Plan.Variance.IsModelBased || sample.BaseWeights() is not { } weights)
        {
            return double.NaN;
        }

        double size = influences.Length;
        var population = sample.Plan.Context.Frame.Size;
        var unsampled = sample.Plan.Context.Frame.Measures is null ? population - size : population;
        var weight = weights.Sum();
        var mean = influences.Select((value, row) => weights[row] * value).Sum() / weight;
        var squares = influences.Select((value, row) => weights[row] * (value - mean) * (value - mean)).Sum();
        var unitVariance = squares / weight * size / (size - 1);
        var simple = population * unsampled * unitVariance / size;
        return simple > 0 ? variance / simple : double.NaN;
    }
}
