namespace Sampling.Engine.Analysis.Drawing;

/// <summary>The strata of a sampler, numbered in the order of their first units. A design without any has one.</summary>
internal sealed class Strata
{
    private readonly int[]? _of;
    private readonly List<string> _labels = [];

    public Strata(ISampler sampler, int units)
    {
        if (sampler.As<IStrata>() is not { } strata)
        {
            _labels.Add("");
            Units =
            [
                [.. Enumerable.Range(0, units)],
            ];
            return;
        }

        Dictionary<string, int> numbers = [];
        List<List<int>> members = [];
        _of = new int[units];
        for (var unit = 0; unit < units; unit++)
        {
            var label = strata.StratumOf(unit);
            if (numbers.TryAdd(label, members.Count))
            {
                _labels.Add(label);
                members.Add([]);
            }

            _of[unit] = numbers[label];
            members[_of[unit]].Add(unit);
        }

        Units = [.. members.Select(list => list.ToArray())];
    }

    public int Count => Units.Count;

    public IReadOnlyList<int[]> Units { get; }

    public int Of(int unit) => _of?[unit] ?? 0;

    /// <summary>" in stratum 'a'" for a message, or nothing if there are no strata.</summary>
    public string Where(int stratum) => _of is null ? "" : $" in stratum '{_labels[stratum]}'";

    /// <summary>How many of some units lie in each stratum.</summary>
    public int[] Tally(IEnumerable<int> units)
    {
        var counts = new int[Count];
        foreach (var unit in units)
        {
            counts[Of(unit)]++;
        }

        return counts;
    }
}
