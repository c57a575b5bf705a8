namespace Sampling.Systematic;

/// <summary>A linear systematic sample, and a simple random sample of the units that it leaves.</summary>
internal sealed class PartialSampler(int count, int size, int systematic) : SystematicSampler(count, size)
{
    private const string PartColumn = "part",
        SystematicPart = "systematic",
        RandomPart = "random";

    public int SystematicSize { get; } = systematic;

    public int RandomSize => Size - SystematicSize;

    public int Interval { get; } = count / systematic;

    /// <summary>The number of units that the random part is drawn from.</summary>
    public int Rest => Count - SystematicSize;

    public override SamplerTraits Traits =>
        base.Traits with
        {
            Estimator = PartiallySystematicEstimator.Id,
            Variance = WuVariance.Id,
        };

    public override bool AllPairsPossible => true;

    public override double SupportSize => Interval * Subsets.Count(Rest, RandomSize);

    /// <summary>The sampler of the design, for a method that suits no other.</summary>
    public static PartialSampler Of(EstimationContext context, string method) =>
        context.Sampler.As<PartialSampler>()
        ?? throw new NotApplicableException(
            $"'{method}' needs the two parts of the design 'partially-systematic'. "
                + "Use that design, or leave the choice to this one."
        );

    public override Sample Draw(RandomSource random) =>
        SampleOf(random.Next(Interval), random.Choose(Rest, RandomSize));

    public override IEnumerable<(Sample Sample, double Probability)> Support()
    {
        var probability = 1 / SupportSize;
        return Subsets
            .Product((Interval, 1), (Rest, RandomSize))
            .Select(choice => (SampleOf(choice[0], choice.AsSpan(1)), probability));
    }

    /// <summary>For each row, whether it belongs to the systematic part.</summary>
    public bool[] SystematicRows(Sample sample)
    {
        var column = sample.Column(PartColumn);
        bool[] rows = [.. Enumerable.Range(0, sample.Count).Select(row => column?[row] == SystematicPart)];
        return sample.Count == Size && rows.Count(row => row) == SystematicSize
            ? rows
            : throw new InputException(
                $"a partially systematic sample needs its column '{PartColumn}', with '{SystematicPart}' in "
                    + $"{SystematicSize} rows and '{RandomPart}' in {RandomSize}. "
                    + "Use the sample as it was drawn."
            );
    }

    /// <summary>
    /// The expected product of two different units' weights, when each part has one weight for all its units.
    /// </summary>
    public double ExpectedProduct(int first, int second, double systematicWeight, double randomWeight)
    {
        var one = randomWeight * RandomSize / Rest;
        var both = RandomSize == 1 ? 0 : one * randomWeight * (RandomSize - 1) / (Rest - 1);
        return (first - second) % Interval == 0
            ? ((systematicWeight * systematicWeight) + ((Interval - 1) * both)) / Interval
            : ((2 * systematicWeight * one) + ((Interval - 2) * both)) / Interval;
    }

    protected override double Together(int first, int second) => ExpectedProduct(first, second, 1, 1);

    private Sample SampleOf(int start, ReadOnlySpan<int> others)
    {
        var units = new int[Size];
        for (var block = 0; block < SystematicSize; block++)
        {
            units[block] = start + (block * Interval);
        }

        for (var row = 0; row < others.Length; row++)
        {
            var (block, place) = Math.DivRem(others[row], Interval - 1);
            units[SystematicSize + row] = (block * Interval) + place + (place >= start ? 1 : 0);
        }

        return new(
            units,
            [OutputColumn.Text(PartColumn, Size, row => row < SystematicSize ? SystematicPart : RandomPart)]
        );
    }
}
