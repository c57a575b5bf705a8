namespace Sampling.Unequal;

/// <summary>Chooses one index with probability proportional to its weight, by bisecting the running sums.</summary>
internal sealed class WeightedChoice
{
    private readonly double[] _sums;

    public WeightedChoice(IEnumerable<double> weights)
    {
        _sums = [.. weights];
        for (var index = 1; index < _sums.Length; index++)
        {
            _sums[index] += _sums[index - 1];
        }
    }

    public int Next(RandomSource random)
    {
        var point = random.NextDouble() * _sums[^1];
        int low = 0,
            high = _sums.Length - 1;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = _sums[middle] > point ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
