namespace Sampling.Spatial;

/// <summary>Picks undecided units uniformly at random.</summary>
/// <remarks>
/// It draws candidates a batch ahead, so that their memory loads together, and passes over those decided in the
/// meantime.
/// </remarks>
internal sealed class RandomPicker(NearPool pool, RandomSource random)
{
    private const int BatchSize = 16;
    private readonly int[] _units = HugePages.CopyOf(pool.Source.Prescription.Open.AsSpan());
    private readonly int[] _batch = new int[BatchSize];
    private int _count = pool.Source.Prescription.Open.Length,
        _used = BatchSize;

    /// <summary>The slot of an undecided unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Next()
    {
        while (true)
        {
            if (_used == BatchSize)
            {
                Refill();
            }

            if (pool.SlotOf(_batch[_used++]) is >= 0 and var slot)
            {
                return slot;
            }
        }
    }

    /// <summary>
    /// Exactly <paramref name="count"/> of a unit's nearest neighbours, or all if there are fewer. Chance settles ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Candidate> Nearest(int slot, int count)
    {
        var near = pool.Nearest(slot, count);
        if (near.Length > 1)
        {
            pool.Sort(near);
        }

        if (near.Length <= count)
        {
            return near;
        }

        for (var k = 0; k < count; k++)
        {
            if (near[k].Key == near[^1].Key)
            {
                var other = k + random.Next(near.Length - k);
                (near[k], near[other]) = (near[other], near[k]);
            }
        }

        return near[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill()
    {
        if (pool.Count <= _count / 2)
        {
            var kept = 0;
            foreach (var unit in _units.AsSpan(0, _count))
            {
                _units[kept] = unit;
                kept += pool.SlotOf(unit) >= 0 ? 1 : 0;
            }

            _count = kept;
        }

        for (var i = 0; i < BatchSize; i++)
        {
            _batch[i] = random.Next(_count);
        }

        for (var i = 0; i < BatchSize; i++)
        {
            _batch[i] = _units[_batch[i]];
        }

        pool.Expect(_batch);
        _used = 0;
    }
}
