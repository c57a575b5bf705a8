using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>The error of the best linear unbiased predictor of some target, such as the population total.</summary>
/// <param name="rows">The covariance of the units.</param>
/// <param name="size">The sample size.</param>
/// <param name="target">Each unit's covariance with the target, and last the target's variance.</param>
/// <param name="terms">For each term of the mean, its value for each unit, and last for the target.</param>
internal sealed class KrigingCriterion(CovarianceRows rows, int size, double[] target, double[][] terms)
    : Criterion(rows, size)
{
    public double[] Target => target;

    public double[][] Terms => terms;

    public override double EnumerationCost => base.EnumerationCost * ((Size / 4.0) + Math.Pow(terms.Length + 1, 2));

    public override double StartCost => (Size + terms.Length) * ((SwapCost / 4) + (3.0 * Size * Size));

    public double SwapCost => (double)Count * (Size + terms.Length + 4);

    public static KrigingCriterion OfTotal(BestPredictor predictor, int size)
    {
        var covariance = predictor.Covariance;
        var regressors = predictor.Regressors;
        var terms = new double[regressors.Count][];
        for (var k = 0; k < terms.Length; k++)
        {
            // Orthonormal terms span the same means, and make one tolerance for collinearity suit them all.
            terms[k] = [.. Enumerable.Range(0, covariance.Count).Select(unit => regressors[k, unit])];
            var whole = Math.Sqrt(Vectors.Dot(terms[k], terms[k]));
            var left = Vectors.Orthogonalise(terms[k], terms.AsSpan(0, k));
            Vectors.Scale(
                terms[k],
                left > 1e-10 * whole
                    ? 1 / left
                    : throw new NotApplicableException(
                        $"the term '{regressors.Terms[k].Name}' is zero or follows from the other terms of the "
                            + "mean. Take it out of `model.mean`."
                    )
            );
        }

        if (size < terms.Length)
        {
            throw new NotApplicableException(
                $"the model's mean has {terms.Length} terms, which n = {size} cannot determine. "
                    + $"Ask for at least {terms.Length} units."
            );
        }

        Array.ForEach(terms, term => Vectors.Scale(term, Math.Sqrt(covariance.Count)));
        return new(
            new(covariance),
            size,
            [.. covariance.WithTotal, covariance.TotalVariance],
            [.. terms.Select(term => (double[])[.. term, Vectors.Sum(term)])]
        );
    }

    public override Exchange NewExchange() => new KrigingExchange(this);

    public override void Enumerate(SampleOffer offer, Watch watch) => new KrigingEnumeration(this, offer, watch).Run();
}
