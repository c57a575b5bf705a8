namespace Sampling.ModelBased;

/// <summary>Some units that a step may add, and the chance that the seed picks them.</summary>
internal readonly record struct Choice(int[] Units, double Probability)
{
    public static Choice[] Among(int[] tied) => Array.ConvertAll(tied, unit => new Choice([unit], 1.0 / tied.Length));
}

/// <summary>A purposive design that builds its sample in steps, with the seed breaking the ties of each.</summary>
internal sealed class StepwiseSampler : ISampler, IEnumerableSupport
{
    private const int MostListed = 1 << 14;
    private readonly int _size;
    private readonly Func<int[], Choice[]> _next;
    private readonly Lazy<Dictionary<int[], double>?> _support;

    /// <param name="size">The sample size.</param>
    /// <param name="next">
    /// The choices after some units, given in ascending order. All of them add as many units.
    /// </param>
    public StepwiseSampler(int size, Func<int[], Choice[]> next) => (_size, _next, _support) = (size, next, new(List));

    public SamplerTraits Traits => new() { FixedSize = _size };

    public double SupportSize => _support.Value!.Count;

    public T? As<T>()
        where T : class => typeof(T) == typeof(IEnumerableSupport) && _support.Value is null ? null : this as T;

    public Sample Draw(RandomSource random)
    {
        int[] units = [];
        while (units.Length < _size)
        {
            var choices = _next(units);
            var left = random.NextDouble();
            var picked = 0;
            while (picked < choices.Length - 1 && left >= choices[picked].Probability)
            {
                left -= choices[picked].Probability;
                picked++;
            }

            units = Join(units, choices[picked]);
        }

        return new(units);
    }

    public IEnumerable<(Sample Sample, double Probability)> Support() =>
        _support.Value!.Select(entry => (new Sample(entry.Key), entry.Value));

    private static int[] Join(int[] units, Choice choice)
    {
        int[] joined = [.. units, .. choice.Units];
        Array.Sort(joined);
        return joined;
    }

    // Different orders of choice often reach the same units, so each step merges them.
    private Dictionary<int[], double>? List()
    {
        var reached = new Dictionary<int[], double>(SameUnits.Comparer) { [[]] = 1 };
        while (reached.Keys.First().Length < _size)
        {
            var further = new Dictionary<int[], double>(SameUnits.Comparer);
            foreach (var (units, probability) in reached)
            {
                foreach (var choice in _next(units))
                {
                    var joined = Join(units, choice);
                    further[joined] = further.GetValueOrDefault(joined) + (probability * choice.Probability);
                }

                if (further.Count > MostListed)
                {
                    return null;
                }
            }

            reached = further;
        }

        return reached;
    }
}
