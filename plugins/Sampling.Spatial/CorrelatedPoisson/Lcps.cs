namespace Sampling.Spatial;

/// <summary>
/// Locally correlated Poisson sampling: SCPS that always decides the unit whose weights reach least far, so the order
/// of the frame does not matter.
/// </summary>
[Component(
    "lcps",
    Aliases = ["locally-correlated-poisson"],
    Citation = "Prentius (2024)",
    Title = "locally correlated Poisson sampling"
)]
public sealed class Lcps(SpreadOptions options) : IDesign
{
    private const int MostUnits = 100_000,
        MostUnindexed = 1_000,
        MostUnwatched = 5_000;
    private const double MostUpdates = 1e11;

    public ISampler Prepare(DesignContext context)
    {
        var layout = options.Layout(context);
        var count = layout.Prescription.Open.Length;
        var near = layout.Prescription.UnitsPerSelection;
        if (count > (layout.Space is EuclideanSpace ? MostUnits : MostUnindexed) || count * near * near > MostUpdates)
        {
            throw new NotApplicableException(
                FormattableString.Invariant($"`lcps` is limited to {MostUnits:N0} units ({MostUnindexed:N0} ")
                    + "under a distance without coordinates) and to N³/n² of 1e11, and "
                    + FormattableString.Invariant($"here N is {count:N0} and N³/n² is {count * near * near:0.#e0}. ")
                    + "Use `scps`, which spreads about as well."
            );
        }

        return new Sampler(new(layout, context), near + (count / 100.0), context);
    }

    private sealed class Sampler(PoolSource pools, double effort, DesignContext context)
        : PrescribedSampler(pools.Prescription, effort: effort),
            ISpread
    {
        public Space Space => pools.Space;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Sample Draw(RandomSource random)
        {
            var pool = pools.Open(Traits.FixedSize);
            var open = Prescription
                .Open.Select(unit => new Candidate(pool.Reach(pool.SlotOf(unit)), unit))
                .ToArray()
                .AsSpan();
            var atFirst = open.Length;
            while (pool.IsOpen)
            {
                if (atFirst > MostUnwatched)
                {
                    Watch((double)open.Length / atFirst);
                }

                var (reach, decided) = Least(open, random);
                var slot = pool.SlotOf(decided);
                pool.Decide(slot, random.NextDouble() < pool.Probabilities[slot]);
                pool.Compact();
                var kept = 0;
                foreach (var (own, unit) in open)
                {
                    if ((slot = pool.SlotOf(unit)) >= 0)
                    {
                        open[kept++] = new(Overlap(unit, own, decided, reach) ? pool.Reach(slot) : own, unit);
                    }
                }

                open = open[..kept];
            }

            return pool.Finish();
        }

        // Each step visits every open unit, so the work left goes with the square of their number.
        private void Watch(double openShare)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.OnProgress?.Invoke(1 - (openShare * openShare));
        }

        private static Candidate Least(ReadOnlySpan<Candidate> open, RandomSource random)
        {
            var (least, ties) = (open[0], 1);
            foreach (var next in open[1..])
            {
                if (next.Key < least.Key)
                {
                    (least, ties) = (next, 1);
                }
                else if (next.Key == least.Key && random.Next(++ties) == 0)
                {
                    least = next;
                }
            }

            return least;
        }

        // A unit's reach can change only if its ball meets the one that was updated. Other distances need not obey the
        // triangle inequality.
        private bool Overlap(int first, double firstReach, int second, double secondReach) =>
            !pools.IsEuclidean
            || Math.Sqrt(pools.Key(first, second)) <= (Math.Sqrt(firstReach) + Math.Sqrt(secondReach)) * (1 + 1e-9);
    }
}
