using System.Runtime.CompilerServices;

namespace Sampling.Composite;

/// <summary>Finds the cuts in one column with the least charge, by dynamic programming.</summary>
internal static class LineCutter
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cut Best(CellTable cells, Tariff tariff, int most)
    {
        var order = cells.Ordered[0];
        var levels = cells.Levels[0];
        var count = levels[order[^1]] + 1;

        // For the levels below `end` in at most h strata: the least charge, and where the last stratum starts.
        var charges = new double[count + 1, most + 1];
        var starts = new int[count + 1, most + 1];
        var pool = new Pool(cells, tariff);
        for (int end = 1, after = 0; end <= count; end++)
        {
            while (after < order.Length && levels[order[after]] < end)
            {
                after++;
            }

            for (var h = 0; h <= most; h++)
            {
                charges[end, h] = double.PositiveInfinity;
            }

            pool.Clear();
            for (int start = end - 1, next = after - 1; start >= 0; start--)
            {
                for (; next >= 0 && levels[order[next]] >= start; next--)
                {
                    pool.Add(order[next]);
                }

                var charge = pool.Charge;
                for (var h = 1; h <= most; h++)
                {
                    if (charges[start, h - 1] + charge <= charges[end, h])
                    {
                        charges[end, h] = charges[start, h - 1] + charge;
                        starts[end, h] = start;
                    }
                }
            }
        }

        return Traced(starts, count, most);
    }

    private static Cut Traced(int[,] starts, int end, int strata) =>
        starts[end, strata] is > 0 and var start
            ? new(0, start - 1, Traced(starts, start, strata - 1), Cut.None)
            : Cut.None;
}
