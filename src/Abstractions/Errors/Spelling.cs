namespace Sampling;

/// <summary>Finds the name that the user meant.</summary>
public static class Spelling
{
    private const int MostListed = 12;
    private const int LongestCompared = 100;

    /// <summary>A sentence that offers the nearest valid name, and lists the choices when none is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> valid)
    {
        var ranked = Ranked(typed, valid);
        if (ranked.Count == 0)
        {
            return "There are none to choose from.";
        }

        if (IsClose(typed, ranked[0]))
        {
            return $"Did you mean '{ranked[0]}'?";
        }

        var listed = string.Join(", ", ranked.Take(MostListed).Select(name => $"'{name}'"));
        return ranked.Count > MostListed ? $"The nearest are {listed}." : $"Choose from {listed}.";
    }

    /// <summary>The valid name that the typed one is probably a misspelling of, or null if none is close.</summary>
    public static string? Meant(string typed, IEnumerable<string> valid) =>
        Ranked(typed, valid) is [var nearest, ..] && IsClose(typed, nearest) ? nearest : null;

    private static List<string> Ranked(string typed, IEnumerable<string> valid) =>
        [.. valid.Distinct().OrderBy(name => Edits(Fold(typed), Fold(name)))];

    private static bool IsClose(string typed, string name) =>
        Edits(Fold(typed), Fold(name)) <= Math.Max(1, (typed.Length + 2) / 3);

    private static string Fold(string name) => name[..Math.Min(name.Length, LongestCompared)].ToLowerInvariant();

    // Insertions, deletions, substitutions and swaps of neighbours each count as one edit.
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                cost[i, j] = Math.Min(
                    Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                    cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
