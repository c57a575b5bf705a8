namespace Sampling.Systematic;

/// <summary>Systematic sampling with the interval N/n left unrounded, for any N and n.</summary>
[Component(
    Id,
    Aliases = ["fim", "systematic"],
    Citation = "Kish (1965)",
    Title = "systematic sampling with a fractional interval"
)]
public sealed class FractionalInterval : IDesign
{
    internal const string Id = "fractional-interval";

    public ISampler Prepare(DesignContext context) =>
        new FractionalSampler(context.Frame.Count, context.RequireSize()).WarnIfNoUnbiasedVariance(context);
}

/// <summary>Systematic sampling from a random start anywhere on the list bent into a circle, for any N and n.</summary>
[Component(
    "circular-systematic",
    Aliases = ["css"],
    Citation = "Lahiri (1954)",
    Title = "circular systematic sampling"
)]
public sealed class CircularSystematic : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        int count = context.Frame.Count,
            size = context.RequireSize();
        return new CircularSampler(count, size, CircularSampler.BestInterval(count, size)).WarnIfNoUnbiasedVariance(
            context
        );
    }
}

/// <summary>Circular systematic sampling of the balanced modified order, for any N and n.</summary>
[Component(
    "balanced-modified-circular-systematic",
    Aliases = ["bmcss"],
    Citation = "Naidoo (2013)",
    Title = "balanced modified circular systematic sampling"
)]
public sealed class BalancedModifiedCircular : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        int count = context.Frame.Count,
            size = context.RequireSize();
        var circular = new CircularSampler(count, size, CircularSampler.BestInterval(count, size));
        return new RearrangedSampler(
            circular,
            RearrangedSampler.BalancedModifiedOrder(count, size)
        ).WarnIfNoUnbiasedVariance(context);
    }
}
