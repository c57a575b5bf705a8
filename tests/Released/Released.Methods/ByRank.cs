namespace Released.Methods;

/// <summary>Probabilities that rise with a column's rank, by so little that none passes 1.</summary>
[Component("released-ranks")]
public sealed class ByRank(ByRank.Options options) : IProbabilityRule
{
    public sealed record Options([Column] string Size);

    public UnitProbabilities Compute(DesignContext context)
    {
        var sizes = context.Frame.Numbers(options.Size);
        var equal = (double)context.RequireSize() / sizes.Length;
        var room = Math.Min(equal, 1 - equal) / 2;

        // The signs cancel over all pairs, so the probabilities sum to n.
        double CentredRank(double size) => sizes.Average(other => Math.Sign(size - other));
        return new([.. sizes.Select(size => equal + (room * CentredRank(size)))]);
    }
}
