namespace Sampling.Correlation;

/// <summary>A correlation within each block. Without <paramref name="blockOf"/>, all units form one block.</summary>
internal sealed class BlockCorrelation(int[]? blockOf, double[] within) : ICorrelation, IBlockCorrelation
{
    public int Blocks => within.Length;

    /// <summary>The least correlation that leaves the total of a block with a variance that is not negative.</summary>
    public static double Least(int size) => -1.0 / Math.Max(1, size - 1);

    public static void Check(double rho, int size, string whose)
    {
        if (rho < Least(size))
        {
            throw new InputException(
                FormattableString.Invariant($"rho = {rho} would give the total of {whose} {size} units a ")
                    + FormattableString.Invariant($"negative variance. It must be at least {Least(size):G6}.")
            );
        }
    }

    public int Block(int unit) => blockOf?[unit] ?? 0;

    public double Within(int block) => within[block];

    public double Between(int first, int second)
    {
        if (first == second)
        {
            return 1;
        }

        return Block(first) == Block(second) ? within[Block(first)] : 0;
    }
}
