using System.ComponentModel.DataAnnotations;

namespace Released.Methods;

/// <summary>The rational quadratic correlation, 1 / (1 + (h / range)²) at the distance h.</summary>
[Component("released-quadratic")]
public sealed class RationalQuadratic(RationalQuadratic.Options options) : ICorrelationModel
{
    /// <param name="Range">The distance at which the correlation is one half.</param>
    public sealed record Options([Range(0.0, double.MaxValue, MinimumIsExclusive = true)] double Range = 1);

    // The frame's space is its coordinates if it has them, and else the lag along the list.
    public ICorrelation Prepare(Frame frame) => new Correlation(frame.Space, options.Range);

    private sealed class Correlation(Space space, double range) : ICorrelation
    {
        public double Between(int first, int second) => 1 / (1 + Math.Pow(space.Between(first, second) / range, 2));
    }
}
