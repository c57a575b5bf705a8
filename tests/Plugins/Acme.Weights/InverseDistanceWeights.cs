using Sampling;

namespace Acme.Weights;

/// <summary>Shares a unit's weight among its nearest neighbours, less with distance.</summary>
[Component("inverse-distance")]
public sealed class InverseDistanceWeights(InverseDistanceWeights.Options options) : IWeightRule
{
    /// <param name="Neighbours">How many of the nearest undecided units take a share.</param>
    /// <param name="Power">How quickly the share falls with distance.</param>
    public sealed record Options([Range(1, 1000)] int Neighbours = 8, [Range(0.0, 10.0)] double Power = 2);

    public void Share(Neighbourhood around, Span<double> weights)
    {
        var nearest = around.Nearest(options.Neighbours);
        var sum = 0.0;
        for (var k = 0; k < nearest.Length; k++)
        {
            var distance = nearest[k].Distance;
            sum += weights[k] = distance == 0 ? 1 : Math.Pow(nearest[0].Distance / distance, options.Power);
        }

        for (var k = 0; k < nearest.Length; k++)
        {
            weights[k] /= sum;
        }
    }
}
