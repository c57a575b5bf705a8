namespace Sampling.Systematic;

/// <summary>Counts and lists the simple random samples that a design draws its starts or supplements by.</summary>
internal static class Subsets
{
    /// <summary>The binomial coefficient; infinite if a double cannot hold it.</summary>
    public static double Count(int count, int size)
    {
        var result = 1.0;
        for (var i = 1; i <= Math.Min(size, count - size) && double.IsFinite(result); i++)
        {
            result = Math.Round(result * (count - i + 1) / i);
        }

        return result;
    }

    /// <summary>
    /// Every way to choose Size integers below Count for each part, joined end to end. The array is reused.
    /// </summary>
    public static IEnumerable<int[]> Product(params (int Count, int Size)[] parts)
    {
        int[] least = [.. parts.SelectMany(part => Enumerable.Range(0, part.Size))];
        int[] most = [.. parts.SelectMany(part => Enumerable.Range(part.Count - part.Size, part.Size))];
        int[] chosen = [.. least];
        while (true)
        {
            yield return chosen;
            var moved = chosen.Length - 1;
            while (moved >= 0 && chosen[moved] == most[moved])
            {
                moved--;
            }

            if (moved < 0)
            {
                yield break;
            }

            chosen[moved]++;
            for (var next = moved + 1; next < chosen.Length; next++)
            {
                chosen[next] = least[next] == 0 ? 0 : chosen[next - 1] + 1;
            }
        }
    }
}
