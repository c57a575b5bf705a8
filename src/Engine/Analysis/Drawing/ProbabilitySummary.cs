using Sampling.Engine.Core.Components;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Drawing;

/// <summary>What a design's inclusion probabilities are like.</summary>
/// <param name="Least">The least of them.</param>
/// <param name="Most">The greatest of them.</param>
/// <param name="Sum">Their sum, the expected sample size.</param>
/// <param name="Certain">The number of units that are always drawn.</param>
/// <param name="Impossible">The number of units that are never drawn.</param>
internal sealed record ProbabilitySummary(double Least, double Most, double Sum, int Certain, int Impossible)
{
    public static ProbabilitySummary Of(ImmutableArray<double> probabilities)
    {
        var least = 1.0;
        var most = 0.0;
        var sum = 0.0;
        foreach (var probability in probabilities)
        {
            least = Math.Min(least, probability);
            most = Math.Max(most, probability);
            sum += probability;
        }

        return new(least, most, sum, probabilities.AsSpan().Count(1), probabilities.AsSpan().Count(0));
    }

    /// <summary>
    /// The Voronoi balance of a sample; null if it is empty, or neither frame nor design has a space.
    /// </summary>
    public static double? SpatialBalance(Frame frame, DrawnSample drawn, int threads)
    {
        var sampler = drawn.Design.Sampler.As<PointSampler>()?.Inner ?? drawn.Design.Sampler;
        if (drawn.Sample.Count == 0)
        {
            return null;
        }

        var space = frame.Coordinates is null ? sampler.As<ISpread>()?.Space : frame.Space;
        return space is null
            ? null
            : new VoronoiBalance(space, sampler.ExpectedCounts()!.Value).Of(drawn.Sample.Units.AsSpan(), threads);
    }
}
