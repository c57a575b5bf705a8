namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Picks one of some units, with a chance in proportion to its probability. Immutable.</summary>
internal sealed class WeightedUnits
{
    private readonly int[] _units;
    private readonly double[] _ends;

    public WeightedUnits(IEnumerable<int> units, ImmutableArray<double> probabilities)
    {
        _units = [.. units.Where(unit => probabilities[unit] > 0)];
        _ends = new double[_units.Length];
        var sum = 0.0;
        for (var index = 0; index < _units.Length; index++)
        {
            sum += probabilities[_units[index]];
            _ends[index] = sum;
        }
    }

    public int Count => _units.Length;

    public double Total => Count == 0 ? 0 : _ends[^1];

    public int Pick(RandomSource random) => At(random.NextDouble());

    /// <summary>The unit at a share of the way along the list.</summary>
    public int At(double share)
    {
        var found = Array.BinarySearch(_ends, share * Total);
        return _units[Math.Min(found < 0 ? ~found : found + 1, Count - 1)];
    }
}
