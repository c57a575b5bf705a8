namespace Sampling.Composite;

/// <summary>
/// The allocation that best predicts the total when units of a stratum are correlated: a greedy search, checked by a
/// random one.
/// </summary>
[Component("purposive", Citation = "Zhang and Thomsen (2005)", Title = "purposive allocation")]
public sealed class PurposiveAllocation(PurposiveAllocation.Options options) : IAllocation
{
    private const double Tie = 1e-13,
        MostSteps = 1e10;

    /// <param name="Rho">The correlation between two units of one stratum.</param>
    /// <param name="Searches">
    /// The search stops after this many random moves of one unit in a row have brought no gain.
    /// </param>
    public sealed record Options([Range(0.0, 1.0)] double Rho, [Range(0, 10_000_000)] int Searches = 10_000);

    public int DefaultMinimum => 0;

    public int[] Allocate(AllocationContext context)
    {
        if ((double)context.Size * context.Strata.Count > MostSteps)
        {
            throw new NotApplicableException(
                "the allocation 'purposive' is limited to 1e10 for n times the number of strata. "
                    + "Use 'proportional', which is nearly the same at such sizes."
            );
        }

        // Without correlation all allocations predict alike, and the proportional one is the limit of the best.
        var search = new Search(
            context,
            options.Rho,
            options.Rho == 0
                ? context.Apportion(context.Totals(null))
                : [.. context.Strata.Select(stratum => stratum.Least)]
        );
        search.Fill();
        search.Improve(options.Searches);
        context.Diagnostics.Record("allocation_mse", search.Mse);
        return search.Sizes;
    }

    /// <summary>The three sums over strata in the mean squared error of section 5.3.1.</summary>
    private readonly record struct Sums(double Squares, double Unseen, double Information)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Squares + b.Squares, a.Unseen + b.Unseen, a.Information + b.Information);

        public static Sums operator -(Sums a, Sums b) =>
            new(a.Squares - b.Squares, a.Unseen - b.Unseen, a.Information - b.Information);

        public double Error => Squares + (Unseen * Unseen / Information);
    }

    private sealed class Search(AllocationContext context, double rho, int[] sizes)
    {
        public int[] Sizes => sizes;

        public double Mse => ((context.Frame.Count - context.Size) * (1 - rho)) + Total().Error;

        public void Fill()
        {
            int[] largestFirst =
            [
                .. Enumerable.Range(0, sizes.Length).OrderByDescending(h => context.Strata[h].Units.Length),
            ];
            Sums[] steps = [.. sizes.Select((_, h) => Change(h, 1))];
            var sums = Total();
            for (var placed = sizes.Sum(); placed < context.Size; placed++)
            {
                var (best, least) = (-1, double.PositiveInfinity);
                foreach (var h in largestFirst)
                {
                    if (sizes[h] >= context.Strata[h].Most)
                    {
                        continue;
                    }

                    var error = (sums + steps[h]).Error;
                    if (best < 0 || error < least - (Tie * Math.Abs(least)))
                    {
                        (best, least) = (h, error);
                    }
                }

                sums += steps[best];
                sizes[best]++;
                steps[best] = Change(best, 1);
            }
        }

        public void Improve(int patience)
        {
            // A fixed stream makes the allocation a property of the frame, which estimation must be able to find again.
            var random = new RandomSource(0, "purposive allocation");
            var sums = Total();
            int[] Givers() => [.. Enumerable.Range(0, sizes.Length).Where(h => sizes[h] > context.Strata[h].Least)];
            var givers = Givers();
            for (var failures = 0; failures < patience && givers.Length > 0; failures++)
            {
                var from = givers[random.Next(givers.Length)];
                var to = random.Next(sizes.Length);
                if (
                    from != to
                    && sizes[to] < context.Strata[to].Most
                    && (sums + Change(from, -1) + Change(to, 1)).Error < sums.Error * (1 - Tie)
                )
                {
                    sizes[from]--;
                    sizes[to]++;
                    sums = Total();
                    givers = Givers();
                    failures = -1;
                }
            }
        }

        private Sums Total() => sizes.Select((size, h) => Term(h, size)).Aggregate((a, b) => a + b);

        private Sums Change(int h, int step) => Term(h, sizes[h] + step) - Term(h, sizes[h]);

        // With ψ = n / (nρ + 1 − ρ) and γ = ρψ.
        private Sums Term(int h, int size)
        {
            var psi = size == 0 ? 0 : size / ((size * rho) + 1 - rho);
            var rest = (double)context.Strata[h].Units.Length - size;
            var unseen = size == 0 ? rest : rest * (1 - rho) * psi / size;
            return new(unseen * rest * rho, unseen, psi);
        }
    }
}
