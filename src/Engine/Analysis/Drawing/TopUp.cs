namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Adds the same number of units to each of several samples of one stratum, at random.</summary>
/// <remarks>
/// With unequal chances, those of the units outside a sample do not sum to the number wanted. They are scaled over all
/// the samples together, where the difference nearly cancels, and a sample with too many then gives to one with too few.
/// </remarks>
/// <param name="units">The stratum's units.</param>
/// <param name="chances">For each unit of the frame, its chance of being added to a sample that lacks it.</param>
/// <param name="held">The units that each sample has.</param>
/// <param name="wanted">The number to add to each.</param>
internal sealed class TopUp(int[] units, double[] chances, HashSet<int>[] held, int wanted)
{
    private const int MostAttempts = 1000;

    // In a longer list the samples share one random order, since they seldom meet in it.
    private const int MostReshuffled = 100_000;

    public List<int>[] Draw(RandomSource random)
    {
        int[] open = [.. units.Where(unit => chances[unit] > 0)];
        var scale = Scale(open);
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var added = Systematic(open, scale, random);
            if (added.Sum(row => row.Count) == wanted * held.Length && EvenOut(added, random))
            {
                return added;
            }
        }

        throw new NotApplicableException("the larger design leaves too few units to add to the earlier sample.");
    }

    private double Chance(int unit, double scale) => chances[unit] >= 1 ? 1 : Math.Min(1, scale * chances[unit]);

    // A chance that the scale takes to 1 stops there, and the rest are scaled again.
    private double Scale(int[] open)
    {
        var scale = 1.0;
        for (var round = 0; round < 100; round++)
        {
            var (certain, rest) = (0.0, 0.0);
            void Count(int unit, int times)
            {
                var isCertain = Chance(unit, scale) >= 1;
                certain += isCertain ? times : 0;
                rest += isCertain ? 0 : times * chances[unit];
            }

            Array.ForEach(open, unit => Count(unit, held.Length));
            foreach (var unit in held.SelectMany(sample => sample.Order()))
            {
                Count(unit, -1);
            }

            var next = rest > 1e-12 ? (((double)wanted * held.Length) - certain) / rest : scale;
            if (next == scale)
            {
                break;
            }

            scale = next;
        }

        return scale;
    }

    // One systematic sample runs through the units of every sample in turn, each in a random order.
    private List<int>[] Systematic(int[] open, double scale, RandomSource random)
    {
        var added = new List<int>[held.Length];
        var isHeld = new bool[chances.Length];
        var toNext = random.NextDouble();
        for (var row = 0; row < held.Length; row++)
        {
            if (row == 0 || open.Length <= MostReshuffled)
            {
                random.Shuffle<int>(open);
            }

            added[row] = [];
            Mark(held[row], isHeld, true);
            var start = random.Next(Math.Max(1, open.Length));
            for (var step = 0; step < open.Length; step++)
            {
                var unit = open[(start + step) % open.Length];
                toNext -= isHeld[unit] ? 0 : Chance(unit, scale);
                if (toNext < 0)
                {
                    added[row].Add(unit);
                    toNext++;
                }
            }

            Mark(held[row], isHeld, false);
        }

        return added;
    }

    private static void Mark(HashSet<int> sample, bool[] isHeld, bool value)
    {
        foreach (var unit in sample)
        {
            isHeld[unit] = value;
        }
    }

    private bool EvenOut(List<int>[] added, RandomSource random)
    {
        for (var row = 0; row < added.Length; row++)
        {
            while (added[row].Count < wanted)
            {
                var has = held[row].Union(added[row]).ToHashSet();
                var offers = added
                    .Where(other => other.Count > wanted)
                    .SelectMany(other =>
                        other.Where(unit => !has.Contains(unit)).Select(unit => (From: other, Unit: unit))
                    )
                    .ToList();
                if (offers.Count == 0)
                {
                    return false;
                }

                var (from, moved) = offers[random.Next(offers.Count)];
                from.Remove(moved);
                added[row].Add(moved);
            }
        }

        return true;
    }
}
