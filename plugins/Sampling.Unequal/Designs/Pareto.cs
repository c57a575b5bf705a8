namespace Sampling.Unequal;

/// <summary>
/// Takes the n units whose random odds are least against their target odds; its probabilities are approximate, but very
/// close.
/// </summary>
[Component("pareto", Citation = "Rosén (1997)", Title = "Pareto sampling")]
public sealed class Pareto(CoordinatedOptions options) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForFixedSize(options.Probabilities, context);
        var permanent = options.PermanentNumbers(context.Frame, targets);
        return new OrderSampler(
            targets,
            permanent,
            static (number, target) => number * (1 - target) / ((1 - number) * target),
            context.Diagnostics
        );
    }
}
