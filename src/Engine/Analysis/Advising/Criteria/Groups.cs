namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>The groups of units that share their labels in some columns, in the order of their labels.</summary>
/// <param name="Of">Each unit's group.</param>
/// <param name="Labels">Each group's labels, joined by a slash.</param>
internal sealed record Groups(int[] Of, IReadOnlyList<string> Labels)
{
    public static Groups By(Frame frame, IReadOnlyList<string> columns)
    {
        if (columns.Count == 0)
        {
            return new(new int[frame.Count], [""]);
        }

        var texts = columns.Select(frame.Text).ToList();
        string Label(int unit) =>
            string.Join('/', texts.Select(text => text[unit].IsEmpty ? "(empty)" : text[unit].ToString()));
        Dictionary<string, int> firstSeen = [];
        var groups = new int[frame.Count];
        for (var unit = 0; unit < groups.Length; unit++)
        {
            var label = Label(unit);
            firstSeen.TryAdd(label, firstSeen.Count);
            groups[unit] = firstSeen[label];
        }

        string[] labels = [.. firstSeen.Keys.Order(StringComparer.Ordinal)];
        int[] places = [.. firstSeen.Keys.Select(label => Array.BinarySearch(labels, label, StringComparer.Ordinal))];
        return new(Array.ConvertAll(groups, group => places[group]), labels);
    }

    /// <summary>The number of units in the smallest group.</summary>
    public int Smallest() => Of.CountBy(group => group).Min(group => group.Value);
}
