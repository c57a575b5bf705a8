using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// Minimises 1′Φ⁻¹1 over all designs, by solving over a few samples and adding those that break the optimality
/// condition.
/// </summary>
/// <remarks>
/// For any λ, no design does better than (1′λ)² over the greatest λ′V⁻¹λ of any sample. That is the lower bound.
/// </remarks>
internal sealed class ColumnGeneration(Superpopulation model, int size, Budget budget)
{
    private const double Accuracy = 1e-10,
        TiedProbabilities = 1e-3,
        MostListed = 2_000;
    private const int MostRounds = 2_000,
        KeptPerUnit = 6,
        IdleRounds = 3;
    private readonly int _count = model.Frame.Count;
    private readonly CovarianceMatrix _covariance = CovarianceMatrix.Of(model);

    /// <inheritdoc cref="Pricing.IsChain"/>
    public bool IsChain { get; init; }

    /// <inheritdoc cref="Pricing.HasStableTies"/>
    public bool HasStableTies { get; init; }

    /// <summary>A proven lower bound on the objective, if there is one.</summary>
    public double? LowerBound { get; private set; }

    /// <summary>
    /// Whether the search ended because it found nothing better, rather than because its budget ran out.
    /// </summary>
    public bool Settled { get; private set; }

    /// <summary>Whether some samples were left out because their covariance cannot be inverted accurately.</summary>
    public bool SkippedSingular { get; private set; }

    /// <summary>Whether there are so few samples that it starts from all of them.</summary>
    public static bool IsQuick(int count, int size) => Criterion.Binomial(count, size) <= MostListed;

    public List<(SampleInverse Sample, double Probability)> Run()
    {
        var pricing = new Pricing(model, size, budget) { IsChain = IsChain, HasStableTies = HasStableTies };
        var patterns = Invert(Starts().Distinct(SameUnits.Comparer));
        List<SampleInverse> samples = patterns.Count > 0 ? [.. patterns] : throw RestrictedOptimum.Singular();
        var accuracy = 1e-3;
        for (int round = 0, idle = 0; idle < IdleRounds && round < MostRounds && !budget.IsSpent; round++)
        {
            var optimum = RestrictedOptimum.Solve(_count, samples, accuracy, budget);
            var ranked = MostLikelyFirst(samples, optimum.Probabilities);
            var known = samples.Select(sample => sample.Units).ToHashSet(SameUnits.Comparer);
            List<(int[] Units, double Form)> Better(IEnumerable<(int[] Units, double Form)> found) =>
                [
                    .. found.Where(candidate =>
                        candidate.Form > optimum.Ceiling * (1 + Accuracy) && known.Add(candidate.Units)
                    ),
                ];
            var better = Better(pricing.Near(optimum.Multipliers, ranked.Take(_count).Select(sample => sample.Units)));
            if (better.Count < _count / 10.0)
            {
                better.AddRange(Better(Certify(pricing, optimum)));
            }

            // Far from the optimum a rough solution serves, and its central λ leads to better samples than a vertex
            // would.
            var added = Invert(better.Select(candidate => candidate.Units));
            idle = added.Count == 0 && accuracy == Accuracy ? idle + 1 : 0;
            accuracy = Math.Clamp(
                added.Count == 0
                    ? accuracy / 100
                    : ((better.Max(candidate => candidate.Form) / optimum.Ceiling) - 1) / 10,
                Accuracy,
                accuracy
            );
            samples = [.. ranked.Take(KeptPerUnit * _count).Union(patterns), .. added];
            Settled = idle == IdleRounds;
        }

        var last = RestrictedOptimum.Solve(_count, samples, Accuracy, budget);
        Certify(pricing, last);
        return Prune([.. samples.Zip(last.Probabilities)]);
    }

    // Mirror images are equally likely, and their order here decides which of them a seed draws.
    private List<SampleInverse> MostLikelyFirst(List<SampleInverse> samples, double[] probabilities)
    {
        var design = samples.Zip(probabilities);
        var ranked = HasStableTies
            ? Ties.Descending(design, entry => entry.Second, entry => entry.First.Units, TiedProbabilities)
                .SelectMany(group => group)
            : design.OrderByDescending(entry => entry.Second);
        return [.. ranked.Select(entry => entry.First)];
    }

    private List<SampleInverse> Invert(IEnumerable<int[]> samples)
    {
        var inverses = new List<SampleInverse>();
        foreach (var units in samples)
        {
            budget.Watch.ThrowIfStopped();
            inverses.Add(new(_covariance, units));
        }

        budget.Spend(inverses.Count * (1e4 + (5.0 * size * size * size)));
        SkippedSingular |= inverses.RemoveAll(sample => sample.IsSingular) > 0;
        return inverses;
    }

    private List<(int[] Units, double Form)> Certify(Pricing pricing, RestrictedOptimum optimum)
    {
        if (SkippedSingular || pricing.Exactly(optimum.Multipliers) is not { } best)
        {
            return [];
        }

        LowerBound = Math.Max(
            LowerBound ?? 0,
            Math.Pow(Vectors.Sum(optimum.Multipliers), 2) / best.Max(candidate => candidate.Form)
        );
        return best;
    }

    // Every sample if there are few. Otherwise the evenly spaced ones and the runs, which cover every unit and the
    // usual rivals.
    private IEnumerable<int[]> Starts()
    {
        if (IsQuick(_count, size))
        {
            IEnumerable<int[]> all =
            [
                [],
            ];
            for (var k = 0; k < size; k++)
            {
                all =
                [
                    .. all.SelectMany(
                        units => Enumerable.Range(0, _count - size + k + 1).Skip(units.LastOrDefault(-1) + 1),
                        (units, unit) => (int[])[.. units, unit]
                    ),
                ];
            }

            return all;
        }

        int[][] shapes = [EquallySpaced.Units(_count, size), [.. Enumerable.Range(0, size)]];
        return shapes.SelectMany(shape =>
            Enumerable
                .Range(0, _count)
                .Select(shift => (int[])[.. shape.Select(unit => (unit + shift) % _count).Order()])
        );
    }

    // An interior point leaves a trace of probability on every sample. One that matters to none of its units is
    // dropped.
    private List<(SampleInverse Sample, double Probability)> Prune(
        List<(SampleInverse Sample, double Probability)> design
    )
    {
        var inclusion = new double[_count];
        design.ForEach(entry => Array.ForEach(entry.Sample.Units, unit => inclusion[unit] += entry.Probability));
        design.RemoveAll(entry => entry.Sample.Units.All(unit => entry.Probability < 1e-7 * inclusion[unit]));
        var total = design.Sum(entry => entry.Probability);
        return design.ConvertAll(entry => (entry.Sample, entry.Probability / total));
    }
}
