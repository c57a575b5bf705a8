using System.ComponentModel.DataAnnotations;

namespace Released.Methods;

/// <summary>Shares a unit's weight among its nearest neighbours in inverse proportion to distance.</summary>
[Component("released-weights")]
public sealed class InverseDistance(InverseDistance.Options options) : IWeightRule
{
    /// <param name="Neighbours">How many of the nearest undecided units take a share.</param>
    public sealed record Options([Range(1, 1000)] int Neighbours = 8);

    public void Share(Neighbourhood around, Span<double> weights)
    {
        var nearest = around.Nearest(options.Neighbours);
        var sum = 0.0;
        for (var k = 0; k < nearest.Length; k++)
        {
            // Units on the same spot take everything.
            sum += weights[k] = nearest[k].Distance == 0 ? 1 : nearest[0].Distance / nearest[k].Distance;
        }

        for (var k = 0; k < nearest.Length; k++)
        {
            weights[k] /= sum;
        }
    }
}
