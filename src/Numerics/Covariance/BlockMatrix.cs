namespace Sampling.Numerics;

/// <summary>
/// Equal correlation within blocks. A block of m units has the eigenvalue 1 + (m − 1)ρ for its mean and 1 − ρ for all
/// else.
/// </summary>
internal sealed class BlockMatrix(int[] blockOf, double[] within) : CorrelationMatrix(blockOf.Length)
{
    public override double ProductCost => Count;

    public override double this[int first, int second]
    {
        get
        {
            if (first == second)
            {
                return 1;
            }

            return blockOf[first] == blockOf[second] ? within[blockOf[first]] : 0;
        }
    }

    public static BlockMatrix Of(IBlockCorrelation blocks, int count) =>
        new(
            [.. Enumerable.Range(0, count).Select(blocks.Block)],
            [.. Enumerable.Range(0, blocks.Blocks).Select(blocks.Within)]
        );

    public override CorrelationMatrix Subset(ReadOnlySpan<int> units)
    {
        var part = Take(blockOf, units);
        var numbers = new Dictionary<int, int>();
        var kept = new List<double>();
        foreach (ref var block in part.AsSpan())
        {
            if (numbers.TryAdd(block, kept.Count))
            {
                kept.Add(within[block]);
            }

            block = numbers[block];
        }

        return new BlockMatrix(part, [.. kept]);
    }

    public override void Multiply(double[][] vectors, double[][] results)
    {
        foreach (var (x, result) in vectors.Zip(results))
        {
            var sums = Sums(x);
            for (var i = 0; i < x.Length; i++)
            {
                result[i] = x[i] + (within[blockOf[i]] * (sums[blockOf[i]] - x[i]));
            }
        }
    }

    public override SquareRoot? TryFactor(double ridge)
    {
        var sizes = Sizes(blockOf);
        double[] ofMean = new double[sizes.Length],
            ofRest = new double[sizes.Length];
        for (var block = 0; block < sizes.Length; block++)
        {
            var rho = sizes[block] > 1 ? within[block] : 0;
            ofMean[block] = Math.Sqrt(1 + ((sizes[block] - 1) * rho) + ridge);
            ofRest[block] = Math.Sqrt(1 - rho + ridge);
            if (!(ofMean[block] > 0 && ofRest[block] > 0))
            {
                return null;
            }
        }

        return new SymmetricRoot(this, blockOf, sizes, ofMean, ofRest);
    }

    // Zhang and Thomsen (2005), section 4.3.
    public override void Unexplained(int[] sampled, double ridge, Span<double> shares)
    {
        double[] left =
        [
            .. Sizes(Take(blockOf, sampled))
                .Zip(within, (size, rho) => size == 0 ? 1 : 1 - (size * rho * rho / (1 + ((size - 1) * rho) + ridge))),
        ];
        for (var unit = 0; unit < Count; unit++)
        {
            shares[unit] = Math.Max(0, left[blockOf[unit]]);
        }
    }

    private int[] Sizes(int[] blocks)
    {
        var sizes = new int[within.Length];
        foreach (var block in blocks)
        {
            sizes[block]++;
        }

        return sizes;
    }

    private double[] Sums(ReadOnlySpan<double> x)
    {
        var sums = new double[within.Length];
        for (var i = 0; i < x.Length; i++)
        {
            sums[blockOf[i]] += x[i];
        }

        return sums;
    }

    private sealed class SymmetricRoot(BlockMatrix matrix, int[] blockOf, int[] sizes, double[] ofMean, double[] ofRest)
        : SquareRoot
    {
        public override double LogDeterminant =>
            2
            * sizes
                .Select(
                    (size, block) => size == 0 ? 0 : Math.Log(ofMean[block]) + ((size - 1) * Math.Log(ofRest[block]))
                )
                .Sum();

        public override void Colour(Span<double> x) => Apply(x, inverse: false);

        public override void Whiten(Span<double> x) => Apply(x, inverse: true);

        public override void WhitenTransposed(Span<double> x) => Whiten(x);

        private void Apply(Span<double> x, bool inverse)
        {
            var sums = matrix.Sums(x);
            for (var i = 0; i < x.Length; i++)
            {
                var block = blockOf[i];
                var mean = sums[block] / sizes[block];
                x[i] = inverse
                    ? (mean / ofMean[block]) + ((x[i] - mean) / ofRest[block])
                    : (mean * ofMean[block]) + ((x[i] - mean) * ofRest[block]);
            }
        }
    }
}
