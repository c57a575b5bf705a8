namespace Sampling.Composite;

/// <summary>The groups of units that share their labels in some columns, in the order of their first units.</summary>
internal sealed class Partition
{
    private const string EmptyLabel = "(empty)";
    private readonly int[] _groups,
        _places;

    public Partition(Frame frame, IReadOnlyList<string> columns)
    {
        _groups = new int[frame.Count];
        _places = new int[frame.Count];
        List<string> labels = [""];
        foreach (var column in columns)
        {
            labels = Refine(labels, frame.Text(column), column);
        }

        Labels = labels;
        Units = Gather();
    }

    /// <summary>Groups that are already numbered.</summary>
    public Partition(int[] groups, IReadOnlyList<string> labels)
    {
        _groups = groups;
        _places = new int[groups.Length];
        Labels = labels;
        Units = Gather();
    }

    public int Count => Labels.Count;

    public int UnitCount => _groups.Length;

    public IReadOnlyList<string> Labels { get; }

    public IReadOnlyList<ImmutableArray<int>> Units { get; }

    /// <summary>A unit with an empty label, and its column, if there is one.</summary>
    public (int Unit, string Column)? Unlabelled { get; private set; }

    public int GroupOf(int unit) => _groups[unit];

    /// <summary>A unit's index within its group.</summary>
    public int PlaceOf(int unit) => _places[unit];

    /// <summary>
    /// One value for each unit of the frame, from the values of each group's units. A null group gives zeros.
    /// </summary>
    public ImmutableArray<double> Scatter(Func<int, ImmutableArray<double>?> valuesOf)
    {
        var values = new double[UnitCount];
        for (var group = 0; group < Count; group++)
        {
            if (valuesOf(group) is { } within)
            {
                for (var place = 0; place < within.Length; place++)
                {
                    values[Units[group][place]] = within[place];
                }
            }
        }

        return values.Freeze();
    }

    private ImmutableArray<int>[] Gather()
    {
        var sizes = new int[Count];
        for (var unit = 0; unit < UnitCount; unit++)
        {
            _places[unit] = sizes[_groups[unit]]++;
        }

        var units = Array.ConvertAll(sizes, size => new int[size]);
        for (var unit = 0; unit < UnitCount; unit++)
        {
            units[_groups[unit]][_places[unit]] = unit;
        }

        return Array.ConvertAll(units, members => members.Freeze());
    }

    private List<string> Refine(List<string> coarse, TextColumn text, string column)
    {
        var codes = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        Dictionary<long, int> crossed = [];
        List<string> labels = [];
        for (var unit = 0; unit < _groups.Length; unit++)
        {
            var cell = text[unit];
            if (!codes.TryGetValue(cell, out var code))
            {
                codes[cell] = code = codes.Dictionary.Count;
            }

            // Within one group the codes are the finer groups already.
            var pair = ((long)code * coarse.Count) + _groups[unit];
            var group = code;
            if (coarse.Count > 1 && !crossed.TryGetValue(pair, out group))
            {
                crossed[pair] = group = labels.Count;
            }

            if (group == labels.Count)
            {
                Unlabelled ??= cell.IsEmpty ? (unit, column) : null;
                var outer = coarse[_groups[unit]];
                var label = cell.IsEmpty ? EmptyLabel : cell.ToString();
                labels.Add(outer.Length == 0 ? label : $"{outer}/{label}");
            }

            _groups[unit] = group;
        }

        return labels;
    }
}
