namespace Sampling.Spatial;

/// <summary>Shares a unit's weight in proportion to exp(−(distance/sigma)²); the bounds cut some weights, so the sample size varies a little.</summary>
[Component("gaussian", Citation = "Grafström (2012)")]
public sealed class GaussianWeights(GaussianWeights.Options options) : IWeightRule
{
    // Beyond this, a weight is less than 2^−53 of the nearest unit's.
    private const double LargestExponent = 37;

    /// <param name="Sigma">The scale of the weights, in the units of the distance. By default, the mean distance from a unit to its nearest neighbour.</param>
    public sealed record Options([Range(0, 1e100, MinimumIsExclusive = true)] double? Sigma = null);

    public IWeightRule Prepare(Space space, IDiagnostics diagnostics)
    {
        if (options.Sigma is not null)
        {
            return this;
        }

        var sigma = new NeighbourSearch(space).MeanNearestDistance();
        diagnostics.Record("gaussian_sigma", sigma);
        return new GaussianWeights(new(sigma));
    }

    public void Share(Neighbourhood around, Span<double> weights)
    {
        var sigma = options.Sigma ?? throw new InvalidOperationException("Gaussian weights have no sigma until they are prepared for a space.");

        // Grafström 2012, eq. 6, relative to the nearest unit so that the weights of a remote unit do not all underflow.
        var nearest = around.Nearest(1)[0].Distance;
        var near = around.Within(Math.Max(nearest, Math.Sqrt((nearest * nearest) + (LargestExponent * sigma * sigma))));
        var sum = 0.0;
        for (var k = 0; k < near.Length; k++)
        {
            var distance = near[k].Distance;
            sum += weights[k] = distance == nearest ? 1 : Math.Exp((nearest - distance) / sigma * ((nearest + distance) / sigma));
        }

        foreach (ref var weight in weights[..near.Length])
        {
            weight /= sum;
        }
    }
}
