using System.Runtime.CompilerServices;

namespace Sampling.Spatial;

/// <summary>Finds the leaves of the coming searches a few steps ahead, and loads them while the present ones compute.</summary>
/// <remarks>
/// A tree that outgrows the cache makes a search wait for memory at each level. So each coming search goes down one
/// level in each step. A leaf is only ever closed, so a list stays complete for its radius. No result depends on this.
/// </remarks>
internal sealed class SearchQueue(TreeCursor cursor, double[] probabilities, Func<int, double> radiusOf)
{
    private const int Capacity = 128;
    private const int MostLeaves = 48;
    private const int BoxesAhead = 4;
    private const int LeavesAhead = 2;

    private readonly int[] _slots = new int[Capacity];
    private readonly double[] _radii = new double[Capacity];
    private readonly int[] _counts = new int[Capacity];
    private readonly int[] _leaves = new int[Capacity * MostLeaves];

    // Searches are numbered as they come, and these are the first that have not reached each stage.
    private int _added;
    private int _boxed;
    private int _listed;
    private int _taken;

    // The part of the leaves that is still to be loaded.
    private int _nextLoad;
    private int _endOfLoads;

    /// <summary>Says that searches from some slots will follow those that are queued. Any may be left out.</summary>
    public void Add(ReadOnlySpan<int> slots)
    {
        foreach (var slot in slots)
        {
            _slots[_added++ % Capacity] = slot;
        }

        _taken = Math.Max(_taken, _added - Capacity);
    }

    /// <summary>The leaves within some radius of a slot; none if they have not been found. It moves the cursor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Take(int slot, out double radius)
    {
        var search = _taken;
        while (search < _added && _slots[search % Capacity] != slot)
        {
            search++;
        }

        radius = _radii[search % Capacity];
        if (search == _added)
        {
            return [];
        }

        var count = search < _listed ? _counts[search % Capacity] : 0;
        _taken = search + 1;
        LookAhead();
        return _leaves.AsSpan(search % Capacity * MostLeaves, count);
    }

    /// <summary>Starts loading one more leaf. The processor can wait for only a few at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadOne()
    {
        if (_nextLoad < _endOfLoads)
        {
            var leaf = _leaves[_nextLoad++];
            cursor.PrefetchPoints(leaf);
            Cache.Prefetch(probabilities.AsSpan(leaf << 4, BoxTree.LeafSize));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAhead()
    {
        for (_boxed = Math.Max(_boxed, _taken); _boxed < Math.Min(_added, _taken + BoxesAhead); _boxed++)
        {
            var at = _boxed % Capacity;
            cursor.MoveTo(_slots[at]);
            cursor.PrefetchBoxesWithin(_radii[at] = radiusOf(_slots[at]), MostLeaves);
        }

        for (_listed = Math.Max(_listed, _taken); _listed < Math.Min(_added, _taken + LeavesAhead); _listed++)
        {
            while (_nextLoad < _endOfLoads)
            {
                LoadOne();
            }

            var at = _listed % Capacity;
            cursor.MoveTo(_slots[at]);
            cursor.TryLeavesWithin(_radii[at], MostLeaves, out var leaves);
            leaves.CopyTo(_leaves.AsSpan(at * MostLeaves));
            _counts[at] = leaves.Length;
            (_nextLoad, _endOfLoads) = (at * MostLeaves, (at * MostLeaves) + leaves.Length);
        }
    }
}
