namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>The units of a sample that respond, when each does so at random.</summary>
/// <param name="Sample">The respondents.</param>
/// <param name="Factors">What their design weights are multiplied by to make up for the rest of their stratum.</param>
internal sealed record Response(Sample Sample, double[] Factors)
{
    /// <summary>A unit responds in the same replicates under every design. At least two do, so that there is an estimate.</summary>
    public static Response Of(Sample sample, ISampler sampler, double rate, long seed, int replicate)
    {
        var numbers = sample
            .Units.Select(unit => new RandomSource(seed, "r", ((long)replicate << 32) + unit).NextDouble())
            .ToList();
        var limit = Math.Max(rate, numbers.Order().Take(2).LastOrDefault());
        List<int> rows = [.. Enumerable.Range(0, sample.Count).Where(row => numbers[row] <= limit)];
        var strata = sampler.As<IStrata>();
        var counts = sampler.ExpectedCounts();
        string[] classes = [.. sample.Units.Select(unit => strata?.StratumOf(unit) ?? "")];
        Dictionary<string, double> Weights(IEnumerable<int> some) =>
            some.AggregateBy(row => classes[row], 0.0, (sum, row) => sum + (1 / counts?[sample.Units[row]] ?? 1))
                .ToDictionary();
        var drawn = Weights(Enumerable.Range(0, sample.Count));
        var responding = Weights(rows);
        return new(
            new([.. rows.Select(row => sample.Units[row])], [.. sample.Columns.Select(column => column.Take(rows))]),
            [.. rows.Select(row => drawn[classes[row]] / responding[classes[row]])]
        );
    }
}
