using System.Globalization;
using System.Text;

namespace Sampling.Engine.Core.Frames;

/// <summary>Warns of labels that differ only in letter case, spacing or Unicode form, and so split a group.</summary>
internal static class LabelCheck
{
    // A column with more labels than this holds names, not groups.
    private const int MostLabels = 20_000;
    private const int MostWarnings = 5;

    /// <param name="column">The column's name.</param>
    /// <param name="cells">Its cells.</param>
    /// <param name="locate">The place of a cell.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    public static void Run(string column, TextColumn cells, Func<int, string?> locate, IDiagnostics diagnostics)
    {
        var twins = FirstRows(cells)
            .GroupBy(label => Fold(label.Key))
            .Select(group => group.Take(2).ToList())
            .Where(pair => pair.Count == 2);
        foreach (var pair in twins.Take(MostWarnings))
        {
            var (one, other) = (pair[0], pair[1]);
            diagnostics.Warn(
                $"in column '{column}', '{one.Key}' ({locate(one.Value)}) and '{other.Key}' ({locate(other.Value)}) "
                    + $"differ only in {Difference(one.Key, other.Key)}, and are taken as two labels. "
                    + "If they are one, spell them alike."
            );
        }
    }

    private static Dictionary<string, int> FirstRows(TextColumn cells)
    {
        var firstRows = new Dictionary<string, int>();

        // Most cells are found here by their length and a few letters, which spares hashing them.
        var recent = new string?[1024];
        for (var row = 0; row < cells.Count && firstRows.Count < MostLabels; row++)
        {
            var cell = cells[row];
            var key = cell.IsEmpty
                ? 0
                : (((cell[0] * 31) + cell[Math.Max(0, cell.Length - 2)]) * 37) + cell[^1] + (cell.Length * 101);
            ref var label = ref recent[key & (recent.Length - 1)];
            if (!cell.SequenceEqual(label))
            {
                label = cell.ToString();
                firstRows.TryAdd(label, row);
            }
        }

        return firstRows;
    }

    private static string Fold(string label) => Unspaced(Decomposed(label)).ToUpperInvariant().TrimEnd('.');

    private static string Unspaced(string label) =>
        string.Concat(
            label.Where(letter =>
                !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format
            )
        );

    private static string Decomposed(string label) => Ascii.IsValid(label) ? label : UnicodeForm.Decomposed(label);

    private static string Difference(string one, string other)
    {
        if (one.Equals(other, StringComparison.OrdinalIgnoreCase))
        {
            return "letter case";
        }

        if (Unspaced(one) == Unspaced(other))
        {
            return "spacing";
        }

        if (one.TrimEnd('.') == other.TrimEnd('.'))
        {
            return "a full stop";
        }

        return Decomposed(one) == Decomposed(other) ? "Unicode form" : "letter case, spacing or Unicode form";
    }
}
