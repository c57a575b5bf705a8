namespace Sampling.Unequal;

/// <summary>Takes the n units whose random odds are least against their target odds; its probabilities are approximate, but very close.</summary>
[Component("pareto", Citation = "Rosén (1997)")]
public sealed class Pareto(Pareto.Options options) : IDesign
{
    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    /// <param name="RandomNumbers">A column of permanent random numbers from 0 to 1. Surveys that share it overlap as much as they can.</param>
    /// <param name="Start">The point from which the permanent numbers are counted, round the circle. Surveys with distant starts overlap little.</param>
    /// <param name="Reverse">Whether to count downwards from the start, which avoids a survey that counts upwards.</param>
    public sealed record Options(
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        [Column] string? RandomNumbers = null,
        [Range(0.0, 1.0)] double Start = 0,
        bool Reverse = false);

    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForFixedSize(options.Probabilities, context);
        var permanent = PermanentNumbers.Read(context.Frame, targets, options.RandomNumbers, options.Start, options.Reverse);
        return new OrderSampler(targets, permanent, static (number, target) => number * (1 - target) / ((1 - number) * target), context.Diagnostics);
    }
}
