using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>Seeks samples with a large λ′V⁻¹λ, which are the ones that would improve a design.</summary>
/// <remarks>
/// That form is the variance that a sample explains of a target with covariances λ, so the searches for optimal samples
/// serve.
/// </remarks>
internal sealed class Pricing(Superpopulation model, int size, Budget budget)
{
    private const double LongestEnumeration = 3e8;
    private const int RandomStarts = 4,
        Patience = 20;
    private readonly int _count = model.Frame.Count;
    private readonly CovarianceRows _rows = new(CovarianceMatrix.Of(model));
    private readonly RandomSource _random = new(0, "pricing");

    /// <summary>Whether the units are a Markov chain without noise.</summary>
    public bool IsChain { get; init; }

    /// <summary>Whether equally good samples are taken in the order of their units.</summary>
    public bool HasStableTies { get; init; }

    /// <summary>The local optima near some samples, and a few from random starts.</summary>
    public IEnumerable<(int[] Units, double Form)> Near(double[] multipliers, IEnumerable<int[]> starts)
    {
        var exchange = Criterion(multipliers).NewExchange();
        var wandered = Enumerable
            .Range(0, RandomStarts)
            .Select(_ =>
            {
                exchange.Start(_random.Choose(_count, size), budget);
                return exchange.TabuSearch(Patience, _random, budget);
            });
        foreach (var start in starts.Concat(wandered))
        {
            exchange.Start(start, budget);
            exchange.Descend(budget);
            yield return (exchange.Sorted(), -exchange.Error);
        }
    }

    /// <summary>Good samples that include the very best one, or null where that cannot be afforded.</summary>
    public List<(int[] Units, double Form)>? Exactly(double[] multipliers)
    {
        var criterion = Criterion(multipliers);
        if (criterion.EnumerationCost > LongestEnumeration)
        {
            return IsChain ? AlongChain(multipliers) : null;
        }

        var best = new PriorityQueue<int[], double>();
        criterion.Enumerate(
            (units, error) =>
            {
                best.Enqueue([.. units], -error);
                return best.Count > 2 * _count && best.TryDequeue(out _, out var least)
                    ? -least
                    : double.PositiveInfinity;
            },
            budget.Watch.Silent
        );
        budget.Spend(criterion.EnumerationCost);
        return HasStableTies ? InStableOrder([.. best.UnorderedItems]) : [.. best.UnorderedItems];
    }

    // The last group may have lost some of its equals to rounding, so it is dropped.
    private static List<(int[] Units, double Form)> InStableOrder(List<(int[] Units, double Form)> best)
    {
        var groups = Ties.Descending(best, found => found.Form, found => found.Units, Ties.OfMoves);
        return [.. groups.Take(Math.Max(1, groups.Count - 1)).SelectMany(group => group)];
    }

    private KrigingCriterion Criterion(double[] multipliers) =>
        new(_rows, size, [.. multipliers, 0], []) { TieTolerance = HasStableTies ? Ties.OfMoves : 0 };

    // For a Markov chain the form is a sum over successive pairs, so dynamic programming finds the best sample that
    // ends at each unit.
    private List<(int[] Units, double Form)> AlongChain(double[] multipliers)
    {
        var forms = Vectors.Zeros(size, _count);
        var previous = new int[size, _count];
        for (var unit = 0; unit < _count; unit++)
        {
            var row = _rows.Row(unit);
            forms[0][unit] = multipliers[unit] * multipliers[unit] / row[unit];
            for (var before = 0; before < unit; before++)
            {
                var slope = row[before] / _rows.Variances[before];
                var surprise = multipliers[unit] - (slope * multipliers[before]);
                var gain = surprise * surprise / (row[unit] - (slope * row[before]));
                for (var k = 1; k < size && k <= before + 1; k++)
                {
                    if (forms[k - 1][before] + gain >= forms[k][unit])
                    {
                        forms[k][unit] = forms[k - 1][before] + gain;
                        previous[k, unit] = before;
                    }
                }
            }
        }

        budget.Spend((double)_count * _count * size);
        return
        [
            .. Enumerable
                .Range(size - 1, _count - size + 1)
                .Select(last =>
                {
                    var units = new int[size];
                    for (int k = size - 1, unit = last; k >= 0; unit = previous[k--, unit])
                    {
                        units[k] = unit;
                    }

                    return (units, forms[size - 1][last]);
                }),
        ];
    }
}
