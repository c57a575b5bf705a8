namespace Sampling.Spatial;

/// <summary>Picks undecided units uniformly at random.</summary>
/// <remarks>
/// It draws candidates a batch ahead, so that their memory loads together, and passes over those decided in the
/// meantime.
/// </remarks>
internal sealed class RandomPicker
{
    private const int BatchSize = 16;

    private readonly NearPool _pool;
    private readonly int _neighbours;
    private readonly RandomSource _random;

    // The slots that were undecided when the list was last sifted, in frame order, and those of the batch that are left.
    private readonly int[] _slots;
    private readonly int[] _batch = new int[BatchSize];
    private int _count;
    private int _used;
    private int _batchCount;

    /// <param name="pool">The units.</param>
    /// <param name="neighbours">How many neighbours a step needs.</param>
    /// <param name="random">The generator.</param>
    public RandomPicker(NearPool pool, int neighbours, RandomSource random)
    {
        (_pool, _neighbours, _random) = (pool, neighbours, random);
        _slots = HugePages.CopyOf(pool.Source.Prescription.Open.AsSpan());
        _count = _slots.Length;
        pool.ToSlots(_slots);
    }

    /// <summary>The slot of an undecided unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Next()
    {
        while (true)
        {
            if (_used == _batchCount)
            {
                Refill();
            }
            else if (_pool.IfUndecided(_batch[_used++]) is >= 0 and var slot)
            {
                return slot;
            }
        }
    }

    /// <summary>Lets the pool reorganise itself between steps, and follows the units to their new slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compact()
    {
        if (_pool.IsSparse)
        {
            Renumber();
        }
    }

    /// <summary>
    /// Exactly as many of a unit's nearest neighbours as a step needs, or all if there are fewer. Chance settles ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Candidate> Nearest(int slot)
    {
        var near = _pool.Nearest(slot, _neighbours);
        if (near.Length > 1)
        {
            _pool.Sort(near);
        }

        if (near.Length <= _neighbours)
        {
            return near;
        }

        for (var k = 0; k < _neighbours; k++)
        {
            if (near[k].Key == near[^1].Key)
            {
                var other = k + _random.Next(near.Length - k);
                (near[k], near[other]) = (near[other], near[k]);
            }
        }

        return near[.._neighbours];
    }

    private void Renumber()
    {
        var listed = _slots.AsSpan(0, _count);
        var batch = _batch.AsSpan(0, _batchCount);
        ToUnits(listed);
        ToUnits(batch);
        _pool.Compact();
        _pool.ToSlots(listed);
        _pool.ToSlots(batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToUnits(Span<int> slots)
    {
        _pool.MarkDecided(slots);
        var units = _pool.UnitsBySlot;
        foreach (ref var slot in slots)
        {
            slot = units[slot & ~(slot >> 31)] | (slot >> 31);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill()
    {
        if (_pool.Count <= _count / 2)
        {
            _count = _pool.KeepUndecided(_slots.AsSpan(0, _count)).Length;
        }

        foreach (ref var pick in _batch.AsSpan())
        {
            pick = _random.Next(_count);
        }

        foreach (ref var pick in _batch.AsSpan())
        {
            pick = _slots[pick];
        }

        var undecided = _pool.KeepUndecided(_batch);
        (_used, _batchCount) = (0, undecided.Length);
        _pool.ExpectSearches(undecided, _neighbours);
    }
}
