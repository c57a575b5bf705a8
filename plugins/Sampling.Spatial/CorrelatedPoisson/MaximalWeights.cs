namespace Sampling.Spatial;

/// <summary>
/// Gives the nearest undecided unit all the weight it can take, then the next, sharing equally among ties; this fixes
/// the sample size.
/// </summary>
[Component("maximal", Citation = "Grafström (2012)", Title = "maximal weights")]
public sealed class MaximalWeights : IWeightRule
{
    public bool KeepsSize => true;

    // The bundled designs recognise this rule and apply the same arithmetic without listing neighbours.
    public void Share(Neighbourhood around, Span<double> weights)
    {
        for (var count = 8; ; count *= 4)
        {
            var near = around.Nearest(count);
            var distances = new double[near.Length];
            for (var k = 0; k < near.Length; k++)
            {
                distances[k] = near[k].Distance;
                weights[k] = near[k].UpperBound;
            }

            if (MaximalShare.Cut(distances, weights[..near.Length]) < double.MaxValue || near.Length == around.Count)
            {
                return;
            }
        }
    }
}
