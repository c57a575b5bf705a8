namespace Sampling.Unequal;

/// <summary>
/// Takes the n units whose random numbers are least against their target probabilities, which it meets only
/// approximately.
/// </summary>
[Component("sequential-poisson", Citation = "Ohlsson (1998)", Title = "sequential Poisson sampling")]
public sealed class SequentialPoisson(CoordinatedOptions options) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForFixedSize(options.Probabilities, context);
        var permanent = options.PermanentNumbers(context.Frame, targets);
        return new OrderSampler(targets, permanent, static (number, target) => number / target, context.Diagnostics);
    }
}
