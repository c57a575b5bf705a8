using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The purposive sample of the two largest entries of opposite sign in each leading eigenvector, and a unit that they
/// predict badly.
/// </summary>
[Component("chao-2", Citation = "Chao (2004)", Title = "the second eigenvector design")]
public sealed class Chao2(Chao2.Options options) : IDesign
{
    /// <param name="Shortlist">
    /// Chao's m: how many of the first eigenvector's largest entries compete for the last place. By default n + 1, or a
    /// tenth of the frame if that is more.
    /// </param>
    /// <param name="StableTies">
    /// Whether ties are broken in the same way on every machine. Otherwise rounding breaks them.
    /// </param>
    public sealed record Options(
        [Range(1, int.MaxValue)] int? Shortlist = null,
        [Formerly("false")] bool StableTies = true
    );

    public ISampler Prepare(DesignContext context)
    {
        var size = context.RequireSize();
        var loadings = Array.ConvertAll(
            LeadingEigenvectors.Of(context, (size / 2) + 1, options.StableTies),
            vector => new Loadings(vector)
        );
        var shortlist = loadings[0]
            .Largest(_ => true, size == 1 ? 1 : options.Shortlist ?? Math.Max(size + 1, context.Frame.Count / 10));
        var model = context.RequireModel();
        return new StepwiseSampler(size, taken =>
        {
            bool IsFree(int unit) => Array.BinarySearch(taken, unit) < 0;
            return (size - taken.Length) switch
            {
                1 => Choice.Among(
                    Array.FindAll(shortlist, IsFree) is [_, ..] free
                        ? LeastPredictable(model, taken, free)
                        : loadings[0].Largest(IsFree)
                ),
                2 => Choice.Among(loadings[(taken.Length / 2) + 1].Largest(IsFree)),
                _ => Pairs(loadings[(taken.Length / 2) + 1], IsFree),
            };
        });
    }

    private static Choice[] Pairs(Loadings loadings, Func<int, bool> isFree)
    {
        var firsts = loadings.Largest(isFree);
        return
        [
            .. firsts.SelectMany(first =>
            {
                // Where no free unit has the opposite sign, the next largest stands in.
                var seconds = loadings.Largest(unit => isFree(unit) && loadings.Sign(unit) * loadings.Sign(first) < 0)
                    is [_, ..] opposite
                    ? opposite
                    : loadings.Largest(unit => isFree(unit) && unit != first);
                return seconds.Select(second => new Choice([first, second], 1.0 / firsts.Length / seconds.Length));
            }),
        ];
    }

    // The candidates with the least multiple correlation with the units taken.
    private static int[] LeastPredictable(Superpopulation model, int[] taken, int[] candidates)
    {
        var factor = CovarianceMatrix.Of(model).Factor(taken);
        var explained = Array.ConvertAll(candidates, candidate =>
        {
            var cross = Array.ConvertAll(taken, unit =>
                model.StandardDeviations[unit] * model.Correlation.Between(unit, candidate)
            );
            factor.Whiten(cross);
            return Math.Sqrt(Vectors.Dot(cross, cross));
        });
        var least = explained.Min();
        return [.. candidates.Where((_, k) => explained[k] <= (least * (1 + 1e-9)) + 1e-15)];
    }
}
