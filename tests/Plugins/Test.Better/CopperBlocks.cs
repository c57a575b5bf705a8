using Sampling;

namespace Test.Better;

/// <summary>
/// Knows what no bundled design is told, that copper follows zinc, and draws one unit from each of n blocks of similar
/// copper.
/// </summary>
[Component("copper-blocks", Variants = ["largest-first: true"])]
public sealed class CopperBlocks(CopperBlocks.Options options) : IDesign
{
    public sealed record Options(bool LargestFirst = false);

    public ISampler Prepare(DesignContext context)
    {
        var (size, copper) = (context.RequireSize(), context.Frame.Numbers("copper"));
        int[] order =
        [
            .. Enumerable.Range(0, copper.Length).OrderBy(unit => options.LargestFirst ? -copper[unit] : copper[unit]),
        ];
        return new Sampler([
            .. Enumerable
                .Range(0, size)
                .Select(block => order[(block * order.Length / size)..((block + 1) * order.Length / size)]),
        ]);
    }

    private sealed class Sampler(int[][] blocks) : ISampler, IInclusionProbabilities
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = blocks.Length };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [
            .. blocks
                .SelectMany(block => block.Select(unit => (unit, 1.0 / block.Length)))
                .Order()
                .Select(entry => entry.Item2),
        ];

        public Sample Draw(RandomSource random) =>
            new([.. blocks.Select(block => block[random.Next(block.Length)]).Order()]);
    }
}
