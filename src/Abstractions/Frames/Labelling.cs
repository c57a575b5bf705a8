using System.Runtime.InteropServices;

namespace Sampling;

/// <summary>Rows grouped by a label, with the groups numbered from 0 in the order of their first rows.</summary>
/// <param name="Codes">The group of each row.</param>
/// <param name="Labels">The label of each group.</param>
public sealed record Labelling(ImmutableArray<int> Codes, IReadOnlyList<string> Labels)
{
    /// <summary>One group, with an empty label.</summary>
    public static Labelling Uniform(int rows) => new(new int[rows].Freeze(), [""]);

    /// <summary>Groups the cells of a column by their exact text.</summary>
    public static Labelling Of(TextColumn cells)
    {
        var codes = new int[cells.Count];
        List<string> labels = [];
        var known = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (var row = 0; row < codes.Length; row++)
        {
            if (!known.TryGetValue(cells[row], out codes[row]))
            {
                labels.Add(cells[row].ToString());
                known.Dictionary[labels[^1]] = codes[row] = labels.Count - 1;
            }
        }

        return new(codes.Freeze(), labels);
    }

    /// <summary>The groups that this and another labelling make together. Their labels are joined by a slash.</summary>
    public Labelling Cross(Labelling other)
    {
        var codes = new int[Codes.Length];
        List<string> labels = [];
        Dictionary<long, int> known = [];
        for (var row = 0; row < codes.Length; row++)
        {
            var pair = ((long)Codes[row] * other.Labels.Count) + other.Codes[row];
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(known, pair, out var isKnown);
            if (!isKnown)
            {
                code = labels.Count;
                labels.Add($"{Labels[Codes[row]]}/{other.Labels[other.Codes[row]]}");
            }

            codes[row] = code;
        }

        return new(codes.Freeze(), labels);
    }

    /// <summary>The same rows under other labels. Groups that get the same label are merged.</summary>
    public Labelling Renamed(Func<string, string> rename)
    {
        var merged = Of(TextColumn.Of(Labels.Select(rename)));
        return merged with { Codes = ImmutableArray.CreateRange(Codes, code => merged.Codes[code]) };
    }

    /// <summary>The rows of each group, ascending.</summary>
    public int[][] Groups()
    {
        var sizes = new int[Labels.Count];
        foreach (var code in Codes)
        {
            sizes[code]++;
        }

        var groups = Array.ConvertAll(sizes, size => new int[size]);
        for (var row = Codes.Length - 1; row >= 0; row--)
        {
            groups[Codes[row]][--sizes[Codes[row]]] = row;
        }

        return groups;
    }
}
