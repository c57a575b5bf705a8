namespace Sampling.ModelBased;

/// <summary>
/// The purposive sample of the unit with the largest entry in each of the covariance's first n eigenvectors.
/// </summary>
[Component("chao-1", Citation = "Chao (2004)", Title = "the first eigenvector design")]
public sealed class Chao1(Chao1.Options options) : IDesign
{
    /// <param name="StableTies">
    /// Whether ties are broken in the same way on every machine. Otherwise rounding breaks them.
    /// </param>
    public sealed record Options([Formerly("false")] bool StableTies = true);

    public ISampler Prepare(DesignContext context)
    {
        var size = context.RequireSize();
        var loadings = Array.ConvertAll(
            LeadingEigenvectors.Of(context, size, options.StableTies),
            vector => new Loadings(vector)
        );
        return new StepwiseSampler(size, taken =>
            Choice.Among(loadings[taken.Length].Largest(unit => Array.BinarySearch(taken, unit) < 0))
        );
    }
}
