namespace Sampling.Engine.Analysis.Comparison;

/// <summary>The rows in which single units' errors are reported: each unit alone, or the units that share a label.</summary>
/// <param name="Column">What the labels are: the id, or the column of the groups.</param>
/// <param name="Labels">The label of each row.</param>
/// <param name="Sizes">The number of units in each row.</param>
/// <param name="Axis">The name of what the rows are plotted against.</param>
/// <param name="Places">Each row's place along it.</param>
internal sealed record UnitRows(string Column, string[] Labels, int[] Sizes, string Axis, double[] Places);

/// <summary>Puts each unit of a frame in its row.</summary>
internal sealed record UnitGroups(UnitRows Rows, int[] RowOf)
{
    public const int MostRows = 100_000;
    public const string Position = "position";

    /// <summary>Null if there would be too many rows.</summary>
    /// <param name="frame">The units.</param>
    /// <param name="id">The name of their id.</param>
    /// <param name="by">The column of the groups, or null for single units.</param>
    /// <param name="against">The column whose mean is a row's place. By default a group's size, or a unit's position.</param>
    public static UnitGroups? Of(Frame frame, string id, string? by, string? against)
    {
        var text = by is null ? null : frame.Text(by);
        OrderedDictionary<string, int> sizes = [];
        var rowOf = new int[frame.Count];
        for (var unit = 0; unit < rowOf.Length && sizes.Count <= MostRows; unit++)
        {
            var label = text is null ? frame.Id(unit) : text[unit].ToString();
            sizes.TryAdd(label, 0, out rowOf[unit]);
            sizes.SetAt(rowOf[unit], sizes.GetAt(rowOf[unit]).Value + 1);
        }

        if (sizes.Count > MostRows)
        {
            return null;
        }

        var groups = new UnitGroups(new(by ?? id, [.. sizes.Keys], [.. sizes.Values], "", []), rowOf);
        (string Axis, double[] Places) axis = (by, against) switch
        {
            (_, not null) => (against, groups.Means(frame.Numbers(against).AsSpan())),
            (not null, _) => ($"units in the {by}", [.. sizes.Values.Select(size => (double)size)]),
            _ => (Position, [.. Enumerable.Range(1, frame.Count).Select(position => (double)position)]),
        };
        return groups with { Rows = groups.Rows with { Axis = axis.Axis, Places = axis.Places } };
    }

    /// <summary>The mean within each row of a value for each unit.</summary>
    public double[] Means(ReadOnlySpan<double> values)
    {
        var means = new double[Rows.Sizes.Length];
        for (var unit = 0; unit < values.Length; unit++)
        {
            means[RowOf[unit]] += values[unit] / Rows.Sizes[RowOf[unit]];
        }

        return means;
    }
}
