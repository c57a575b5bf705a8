namespace Sampling.Spatial;

/// <summary>
/// Shares a unit's weight in proportion to exp(−(distance/sigma)²); the bounds cut some weights, so the sample size
/// varies a little.
/// </summary>
[Component("gaussian", Citation = "Grafström (2012)", Title = "Gaussian weights")]
public sealed class GaussianWeights(GaussianWeights.Options options) : IWeightRule
{
    // Beyond this, a weight is less than 2^−53 of the nearest unit's.
    private const double LargestExponent = 37;
    private const double MostUpdates = 1e10,
        SlowUpdates = 3e8;
    private const int Probes = 31;

    /// <param name="Sigma">
    /// The scale of the weights, in the units of the distance. By default, the mean distance from a unit to its nearest
    /// neighbour.
    /// </param>
    public sealed record Options([Range(0, 1e100, MinimumIsExclusive = true)] double? Sigma = null);

    public IWeightRule Prepare(Space space, IDiagnostics diagnostics)
    {
        var sigma = options.Sigma ?? new NeighbourSearch(space).MeanNearestDistance();
        diagnostics.Record("gaussian_sigma", sigma);
        if (sigma > 0 && (double)space.Count * space.Count > SlowUpdates)
        {
            CheckCost(space, sigma, diagnostics);
        }

        return new GaussianWeights(new(sigma));
    }

    public void Share(Neighbourhood around, Span<double> weights)
    {
        var sigma = options.Sigma
            ?? throw new InvalidOperationException(
                "Gaussian weights have no sigma until they are prepared for a space."
            );

        // Grafström 2012, eq. 6, relative to the nearest unit so that the weights of a remote unit do not all
        // underflow.
        var nearest = around.Nearest(1)[0].Distance;
        var near = around.Within(Math.Max(nearest, Math.Sqrt((nearest * nearest) + (LargestExponent * sigma * sigma))));
        var sum = 0.0;
        for (var k = 0; k < near.Length; k++)
        {
            var distance = near[k].Distance;
            var weight =
                distance == nearest ? 1 : Math.Exp((nearest - distance) / sigma * ((nearest + distance) / sigma));
            weights[k] = weight;
            sum += weight;
        }

        foreach (ref var weight in weights[..near.Length])
        {
            weight /= sum;
        }
    }

    // The mean number of units that get a weight, from a few along the list. Outliers can make even the default sigma
    // reach most of a frame.
    private static double Reached(Space space, double sigma)
    {
        var radius = Math.Sqrt(LargestExponent) * sigma;
        var count = 0L;
        for (var probe = 0; probe < Probes; probe++)
        {
            var unit = (int)((probe + 0.5) * space.Count / Probes);
            for (var other = 0; other < space.Count; other++)
            {
                count += space.Between(unit, other) <= radius ? 1 : 0;
            }
        }

        return (double)count / Probes;
    }

    private static void CheckCost(Space space, double sigma, IDiagnostics diagnostics)
    {
        const string Remedy = "Give a smaller `sigma`, or use `maximal` weights.";
        var near = Reached(space, sigma);
        var updates = near * space.Count;
        var cost = FormattableString.Invariant(
            $"with a sigma of {sigma:G4}, each of {space.Count:N0} units would move about {near:N0} others"
        );
        if (updates > MostUpdates)
        {
            throw new NotApplicableException($"{cost}, and the product is limited to 1e10. {Remedy}");
        }

        if (updates > SlowUpdates)
        {
            diagnostics.Warn($"{cost}, which will be slow. {Remedy}");
        }
    }
}
