namespace Sampling.Numerics;

/// <summary>
/// The correlations between some units. Its methods visit the entries one by one; a structure overrides them with
/// faster ones.
/// </summary>
internal abstract class CorrelationMatrix(int count)
{
    private const double MostStored = 5e7,
        MostExplainingSteps = 5e11;
    private const string Remedy = "A model along the list or on a regular grid, and 'intracluster', take far more.";

    public int Count => count;

    /// <summary>About how many steps one product takes.</summary>
    public virtual double ProductCost => Entries;

    /// <summary>The number of entries in the lower triangle that may differ from zero.</summary>
    protected virtual double Entries => count * (count + 1.0) / 2;

    /// <summary>The length of the longest row of the lower triangle, without its leading zeros.</summary>
    protected virtual int Width => count;

    protected double FactorCost => Entries * Width / 3;

    public abstract double this[int first, int second] { get; }

    public static CorrelationMatrix Of(ICorrelation correlation, int count)
    {
        if (correlation.As<IBlockCorrelation>() is { } blocks)
        {
            return BlockMatrix.Of(blocks, count);
        }

        if (correlation.As<IMarkovCorrelation>() is { } chain)
        {
            return new MarkovMatrix(correlation, chain.Nugget, [.. Enumerable.Range(0, count)]);
        }

        if (
            correlation.As<IStationaryCorrelation>() is { } stationary
            && ToeplitzMatrix.TryOf(stationary, count) is { } toeplitz
        )
        {
            return toeplitz;
        }

        return new General(correlation, [.. Enumerable.Range(0, count)]);
    }

    /// <summary>The matrix of distinct units in ascending order.</summary>
    public abstract CorrelationMatrix Subset(ReadOnlySpan<int> units);

    /// <summary>Writes the entries of one row, from the column <paramref name="start"/> on.</summary>
    public virtual void Row(int unit, int start, Span<double> row)
    {
        for (var k = 0; k < row.Length; k++)
        {
            row[k] = this[unit, start + k];
        }
    }

    public void RequireProducts()
    {
        if (ProductCost > CovarianceMatrix.MostScattered * (CovarianceMatrix.MostScattered + 1.0) / 2)
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"this model needs every pair of the {count:N0} units, and the ")
                    + FormattableString.Invariant($"limit for that is {CovarianceMatrix.MostScattered:N0} units. ")
                    + FormattableString.Invariant($"{Remedy}")
            );
        }
    }

    /// <summary>Overwrites each result with the product of the matrix and its vector.</summary>
    public virtual void Multiply(double[][] vectors, double[][] results)
    {
        RequireProducts();
        var buffer = new double[Width];
        for (var i = 0; i < count; i++)
        {
            var start = FirstColumn(i);
            var row = buffer.AsSpan(0, i - start);
            Row(i, start, row);
            for (var k = 0; k < vectors.Length; k++)
            {
                results[k][i] = vectors[k][i] + Vectors.Dot(row, vectors[k].AsSpan(start..i));
                Vectors.AddScaled(results[k].AsSpan(start..i), vectors[k][i], row);
            }
        }
    }

    /// <summary>
    /// A square root of the matrix with <paramref name="ridge"/> added to its diagonal; null if that is not positive
    /// definite.
    /// </summary>
    public virtual SquareRoot? TryFactor(double ridge) => Dense(ridge);

    /// <summary>A square root with the least ridge that keeps it accurate.</summary>
    public (SquareRoot Root, double Ridge) Factor()
    {
        if (TryFactor(0) is { } exact && SmallestEigenvalue(exact) > CovarianceFactor.LeastRidge)
        {
            return (exact, 0);
        }

        for (var ridge = CovarianceFactor.LeastRidge; ridge < 2e-6; ridge *= 100)
        {
            if (TryFactor(ridge) is { } root && SmallestEigenvalue(root) > ridge / 2)
            {
                return (root, ridge);
            }
        }

        throw new InputException(
            "the correlation model is not positive definite on these units: some combination of them would "
                + "have a negative variance. Choose another model, or add a nugget."
        );
    }

    /// <summary>Prepares to draw Gaussian noise with these correlations.</summary>
    public virtual Action<RandomSource, Span<double>> NoiseSource()
    {
        var (root, _) = Factor();
        return (random, noise) =>
        {
            foreach (ref var value in noise)
            {
                value = random.NextGaussian();
            }

            root.Colour(noise);
        };
    }

    /// <summary>
    /// Writes the share of each unit's variance that the sampled units leave unexplained. Entries of sampled units mean
    /// nothing.
    /// </summary>
    public virtual void Unexplained(int[] sampled, double ridge, Span<double> shares)
    {
        var among = Subset(sampled);
        if (count * among.Entries > MostExplainingSteps)
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"a prediction error for each of {count:N0} units from a sample ")
                    + FormattableString.Invariant($"of {sampled.Length:N0} is past the limit of N·n² = 1e12. ")
                    + "'ar1', 'intracluster' and 'independent' have no such limit."
            );
        }

        var root = among.Dense(ridge) ?? among.Factor().Root;
        var cross = new double[sampled.Length];
        for (var unit = 0; unit < count; unit++)
        {
            for (var k = 0; k < cross.Length; k++)
            {
                cross[k] = this[unit, sampled[k]];
            }

            root.Whiten(cross);
            shares[unit] = Math.Max(0, 1 - Vectors.Dot(cross, cross));
        }
    }

    /// <summary>The first column of a row that may differ from zero.</summary>
    protected virtual int FirstColumn(int row) => 0;

    protected static T[] Take<T>(T[] values, ReadOnlySpan<int> units)
    {
        var taken = new T[units.Length];
        for (var k = 0; k < taken.Length; k++)
        {
            taken[k] = values[units[k]];
        }

        return taken;
    }

    private Cholesky? Dense(double ridge)
    {
        const double most = CovarianceMatrix.MostFactored;
        if (Entries > MostStored || FactorCost > most * (most + 1) / 2 * most / 3)
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"this needs the factored correlation matrix of {count:N0} units, ")
                    + FormattableString.Invariant($"and the limit for this model is {most:N0}. ")
                    + "Use fewer units, a shorter range, or one of 'ar1', 'arma' and "
                    + "'intracluster', which have no such limit."
            );
        }

        var rows = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var start = FirstColumn(i);
            rows[i] = new double[i + 1 - start];
            Row(i, start, rows[i].AsSpan(..^1));
            rows[i][^1] = 1 + ridge;
        }

        return Cholesky.Factor(rows);
    }

    // Two steps of inverse iteration give the order of magnitude, which is all that the choice of a ridge needs.
    private double SmallestEigenvalue(SquareRoot root)
    {
        var random = new RandomSource(0);
        var x = new double[count];
        foreach (ref var value in x.AsSpan())
        {
            value = random.NextDouble() - 0.5;
        }

        root.Solve(x);
        var before = Vectors.Dot(x, x);
        root.Whiten(x);
        return count == 0 ? 1 : before / Vectors.Dot(x, x);
    }

    private sealed class General(ICorrelation correlation, int[] units) : CorrelationMatrix(units.Length)
    {
        public override double this[int first, int second] => correlation.Between(units[first], units[second]);

        public override CorrelationMatrix Subset(ReadOnlySpan<int> part) => new General(correlation, Take(units, part));
    }
}
