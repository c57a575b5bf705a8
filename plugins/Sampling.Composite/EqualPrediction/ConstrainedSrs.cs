namespace Sampling.Composite;

/// <summary>Takes the largest units with certainty, and gives the rest one equal probability.</summary>
[Component(
    "constrained-srs",
    Aliases = ["csrs"],
    Citation = "Zhang and Thomsen (2005)",
    Title = "equal probabilities below the take-all units"
)]
public sealed class ConstrainedSrs(ConstrainedSrs.Options options) : IProbabilityRule
{
    /// <param name="Size">The column that ranks the units; `cluster_size` when they are clusters.</param>
    /// <param name="TakeAll">How many of the largest are taken with certainty.</param>
    public sealed record Options([Column] string Size, [Range(0, int.MaxValue)] int TakeAll);

    public UnitProbabilities Compute(DesignContext context)
    {
        var size = context.RequireSize();
        var probabilities = TakeClasses.TakeAll(context.Frame.Numbers(options.Size), options.TakeAll, size);
        var rest = (double)(size - options.TakeAll) / (probabilities.Length - options.TakeAll);
        return TakeClasses.Marked(Array.ConvertAll(probabilities, probability => probability == 1 ? 1 : rest));
    }
}
