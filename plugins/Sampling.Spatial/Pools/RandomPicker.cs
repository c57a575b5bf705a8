namespace Sampling.Spatial;

/// <summary>Picks undecided units uniformly at random.</summary>
/// <remarks>
/// It draws candidates a batch ahead, so that their memory loads together, and passes over those decided in the
/// meantime.
/// </remarks>
/// <param name="pool">The units.</param>
/// <param name="neighbours">How many neighbours a step needs.</param>
/// <param name="random">The generator.</param>
internal sealed class RandomPicker(NearPool pool, int neighbours, RandomSource random)
{
    public const int BatchSize = 16;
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
    /// Exactly as many of a unit's nearest neighbours as a step needs, or all if there are fewer. Chance settles ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Candidate> Nearest(int slot)
    {
        var near = pool.Nearest(slot, neighbours);
        if (near.Length > 1)
        {
            pool.Sort(near);
        }

        if (near.Length <= neighbours)
        {
            return near;
        }

        for (var k = 0; k < neighbours; k++)
        {
            if (near[k].Key == near[^1].Key)
            {
                var other = k + random.Next(near.Length - k);
                (near[k], near[other]) = (near[other], near[k]);
            }
        }

        return near[..neighbours];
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

        pool.ExpectSearches(_batch, neighbours);
        _used = 0;
    }
}
