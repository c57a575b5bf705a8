using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Numbers a few of many items from 0, in the order in which they are met. Clearing costs only those few.</summary>
internal sealed class Renumbering(int count)
{
    // One more than each item's number, so that 0 is left for those that have none.
    private readonly int[] _numbers = new int[count];
    private readonly List<int> _items = [];

    /// <summary>The item of each number.</summary>
    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(_items);

    public int Count => _items.Count;

    /// <summary>An item's number, which is the next if it has none yet.</summary>
    public int Of(int item)
    {
        if (_numbers[item] == 0)
        {
            _items.Add(item);
            _numbers[item] = _items.Count;
        }

        return _numbers[item] - 1;
    }

    public void Clear()
    {
        foreach (var item in Items)
        {
            _numbers[item] = 0;
        }

        _items.Clear();
    }
}
