namespace Sampling.Spatial;

/// <summary>Lets pairs of neighbours compete until every unit is decided.</summary>
/// <param name="pools">The units.</param>
/// <param name="mutual">Whether each of a pair must be nearest to the other.</param>
internal sealed class LocalPivotalSampler(PoolSource pools, bool mutual)
    : PrescribedSampler(pools.Prescription),
        ISpread
{
    private const int MostMisses = 64;

    public Space Space => pools.Space;

    public static LocalPivotalSampler Prepare(DesignContext context, SpreadOptions options, bool mutual)
    {
        LocalPivotalSampler Over(Layout layout, DesignContext frame) => new(new(layout, frame), mutual);
        Rehearsal.Start(context, Over);
        return Over(options.Layout(context), context);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Sample Draw(RandomSource random)
    {
        var pool = pools.Open(Traits.FixedSize, rankedNeighbours: mutual ? 0 : 1);

        var picker = new RandomPicker(pool, neighbours: 1, random);
        for (var misses = 0; pool.IsOpen; picker.Compact())
        {
            var slot = picker.Next();
            if (pool.Count == 1)
            {
                pool.Set(slot, random.NextDouble() < pool.Probabilities[slot] ? 1 : 0);
                break;
            }

            var nearest = picker.Nearest(slot)[0];
            if (!mutual || IsMutual(pool, nearest))
            {
                Pivot(pool, slot, nearest.Index, random);
                misses = 0;
            }
            else if (++misses == MostMisses)
            {
                FollowChain(pool, picker, slot, random);
                misses = 0;
            }
        }

        return pool.Finish();
    }

    private static bool IsMutual(NearPool pool, Candidate nearest) =>
        pool.Nearest(nearest.Index, 1)[0].Key >= nearest.Key;

    // Deville and Tillé (1998): one of the two is decided, and both keep their expectations.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pivot(NearPool pool, int first, int second, RandomSource random)
    {
        var (own, sum) = (pool.Probabilities[first], pool.Probabilities[first] + pool.Probabilities[second]);
        var high = double.MinNative(sum, 1);
        var low = sum - high;
        var swap = (first ^ second) & -(random.NextDouble() * (high - low) < own - low ? 0 : 1);
        pool.Set(first ^ swap, high);
        pool.Set(second ^ swap, low);
    }

    // Where gaps widen steadily there are few mutual pairs, and random tries would take quadratic time. Nearest
    // neighbours lead to one. A mutual pair stays so until it competes, so the order in which pairs are found matters
    // only among ties.
    private static void FollowChain(NearPool pool, RandomPicker picker, int start, RandomSource random)
    {
        var chain = new Stack<int>([start]);
        while (pool.IsOpen && pool.Count > 1 && chain.TryPeek(out var slot))
        {
            if (pool.Probabilities[slot] == 0)
            {
                chain.Pop();
                continue;
            }

            var nearest = picker.Nearest(slot)[0];
            if (IsMutual(pool, nearest))
            {
                Pivot(pool, chain.Pop(), nearest.Index, random);
            }
            else
            {
                chain.Push(nearest.Index);
            }
        }
    }
}
