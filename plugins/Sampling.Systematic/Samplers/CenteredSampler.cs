namespace Sampling.Systematic;

/// <summary>Takes the middle unit of every block, or by the toss of a coin one of the two middle places.</summary>
internal sealed class CenteredSampler(int count, int size) : SystematicSampler(count, size)
{
    private readonly int _interval = count / size;

    // Weights of 1/π would estimate the total of the middle units alone.
    public override SamplerTraits Traits => base.Traits with { Estimator = "sample-mean" };

    public override bool AllPairsPossible => Choices == 1;

    public override double SupportSize => Choices;

    private int Choices => 2 - (_interval % 2);

    private int Lowest => (_interval - 1) / 2;

    public override double Probability(int unit) => (uint)((unit % _interval) - Lowest) < Choices ? 1.0 / Choices : 0;

    public override Sample Draw(RandomSource random) => SampleOf(random.Next(Choices));

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        Enumerable.Range(0, Choices).Select(choice => (SampleOf(choice), 1.0 / Choices));

    protected override double Together(int first, int second) =>
        (first - second) % _interval == 0 ? Probability(first) : 0;

    private Sample SampleOf(int choice) =>
        new([.. Enumerable.Range(0, Size).Select(block => (block * _interval) + Lowest + choice)]);
}
