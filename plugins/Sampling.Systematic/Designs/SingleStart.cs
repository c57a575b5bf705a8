namespace Sampling.Systematic;

/// <summary>
/// Systematic sampling that reads every second block backwards, which removes a linear trend when n is even.
/// </summary>
[Component("balanced-systematic", Aliases = ["bss"], Citation = "Sethi (1965)", Title = "balanced systematic sampling")]
public sealed class BalancedSystematic() : SingleStart(Reversal.Balanced);

/// <summary>
/// Systematic sampling of pairs equally far from the two ends of the list, which removes a linear trend when n is even.
/// </summary>
[Component(
    "modified-systematic",
    Aliases = ["mss"],
    Citation = "Singh, Jindal and Garg (1968)",
    Title = "modified systematic sampling"
)]
public sealed class ModifiedSystematic() : SingleStart(Reversal.Modified);

/// <summary>
/// Modified systematic sampling of the balanced order, which removes a linear trend when n is a multiple of 4.
/// </summary>
[Component(
    "balanced-modified-systematic",
    Aliases = ["bmss"],
    Citation = "Naidoo (2013)",
    Title = "balanced modified systematic sampling"
)]
public sealed class BalancedModifiedSystematic() : SingleStart(Reversal.BalancedModified);

/// <summary>
/// A design that cuts the list into n equal blocks, and takes the same place in each, counted from one end or the
/// other.
/// </summary>
public abstract class SingleStart : IDesign
{
    private protected SingleStart(Reversal reversal) => Reversal = reversal;

    internal Reversal Reversal { get; }

    internal string AnySize => Reversal == Reversal.None ? FractionalInterval.Id : RemainderBalancedModified.Id;

    public virtual ISampler Prepare(DesignContext context)
    {
        var size = Sizes.RequireDivisor(context, AnySize);
        return new SegmentSampler(new Segment(0, context.Frame.Count / size, size, Reversal)).WarnIfNoUnbiasedVariance(
            context
        );
    }
}
