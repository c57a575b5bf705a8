namespace Sampling.Spatial;

/// <summary>
/// The cube method: a sample whose Horvitz–Thompson estimates of the balancing columns come as near as they can to the
/// true totals.
/// </summary>
[Component("cube", Citation = "Deville and Tillé (2004)", Title = "the cube method")]
public sealed class Cube(Cube.Options options) : IDesign
{
    /// <param name="Balance">
    /// The columns to balance on, most important first. The sample size is always balanced, ahead of them.
    /// </param>
    /// <param name="Probabilities">The rule that gives the inclusion probabilities.</param>
    /// <param name="CreditBalance">Whether the default variance estimator allows for the balance. Without that, standard errors can be several times too large.</param>
    public sealed record Options(
        [Column] IReadOnlyList<string> Balance,
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        [Formerly("false")] bool CreditBalance = true
    );

    public ISampler Prepare(DesignContext context)
    {
        var prescription = new Prescription(options.Probabilities.Compute(context));
        return new Sampler(prescription, new(context, prescription, options.Balance), options.CreditBalance);
    }

    private sealed class Sampler(Prescription prescription, BalancingEquations equations, bool creditBalance)
        : BalancedSampler(prescription, equations, creditBalance)
    {
        public override Sample Draw(RandomSource random)
        {
            var order = Prescription.Open.ToArray();
            random.Shuffle<int>(order);
            var pool = new UnitPool(Prescription, Traits.FixedSize);
            new Flight(Equations, pool, random).Run(order);
            return pool.Finish();
        }
    }
}

/// <summary>
/// The local cube method: the cube method among near neighbours, for a sample that is both balanced and well spread.
/// </summary>
[Component("local-cube", Aliases = ["lcube"], Citation = "Grafström and Tillé (2013)", Title = "the local cube method")]
public sealed class LocalCube(LocalCube.Options options) : IDesign
{
    /// <param name="Balance">
    /// The columns to balance on, most important first. The sample size is always balanced, ahead of them.
    /// </param>
    /// <param name="Probabilities">The rule that gives the inclusion probabilities.</param>
    /// <param name="Distance">How far apart units are. By default, by the coordinates of the frame.</param>
    /// <param name="Legacy">Sites that must be in the sample, with the rest spread around them.</param>
    /// <param name="CreditBalance">Whether the default variance estimator allows for the balance. Without that, standard errors can be several times too large.</param>
    public sealed record Options(
        [Column] IReadOnlyList<string> Balance,
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        IDistance? Distance = null,
        LegacySites? Legacy = null,
        [Formerly("false")] bool CreditBalance = true
    );

    public ISampler Prepare(DesignContext context)
    {
        var layout = Layout.Of(context, options.Probabilities, options.Distance, options.Legacy);
        return new Sampler(
            new(layout, context),
            new(context, layout.Prescription, options.Balance),
            options.CreditBalance
        );
    }

    private sealed class Sampler(PoolSource pools, BalancingEquations equations, bool creditBalance)
        : BalancedSampler(pools.Prescription, equations, creditBalance),
            ISpread
    {
        public Space Space => pools.Space;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Sample Draw(RandomSource random)
        {
            var pool = pools.Open(Traits.FixedSize, rankedNeighbours: Equations.Count);
            var (picker, flight) = (
                new RandomPicker(pool, Equations.Count, random),
                new Flight(Equations, pool, random)
            );
            var cluster = new int[Equations.Count + 1];
            for (; pool.IsOpen && pool.Count > Equations.Count; picker.Compact())
            {
                flight.Coefficients.Follow(pool.UnitsBySlot);
                var near = picker.Nearest(cluster[0] = picker.Next());
                for (var k = 0; k < near.Length; k++)
                {
                    cluster[k + 1] = near[k].Index;
                }

                flight.StepAmong(cluster, pool.Upcoming);
            }

            int[] rest = [.. Prescription.Open.Select(pool.SlotOf).Where(slot => slot >= 0)];
            random.Shuffle<int>(rest);
            flight.Coefficients.Follow(pool.UnitsBySlot);
            flight.Run(rest);
            return pool.Finish();
        }
    }
}
