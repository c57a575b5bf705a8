using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>A candidate that the data cannot be fitted to, and why.</summary>
internal sealed record FailedFit(Configured<ICorrelationModel> Candidate, IReadOnlyList<Problem> Problems);

/// <summary>Several correlation models fitted to the same data.</summary>
/// <param name="Data">The data.</param>
/// <param name="Fits">The candidates that could be fitted, least AIC first.</param>
/// <param name="Failures">The rest.</param>
internal sealed record ModelFit(FitData Data, IReadOnlyList<CandidateFit> Fits, IReadOnlyList<FailedFit> Failures)
{
    public CandidateFit Best => Fits[0];

    /// <summary>Fits each candidate, or with <paramref name="search"/> off, takes it at its starting values.</summary>
    public static ModelFit Of(
        FitData data,
        IEnumerable<Configured<ICorrelationModel>> candidates,
        FitMethod method,
        bool search,
        CancellationToken cancellation
    )
    {
        var likelihood = new Likelihood(data.Shape, data.Values, method);
        var fits = new List<CandidateFit>();
        var failures = new List<FailedFit>();
        foreach (var candidate in candidates)
        {
            try
            {
                fits.Add(candidate.Use(_ => CandidateFit.Of(candidate, likelihood, search, cancellation)));
            }
            catch (InputException error)
            {
                failures.Add(new(candidate, error.Problems));
            }
        }

        return new(data, [.. fits.OrderBy(fit => fit.Aic)], failures);
    }
}
