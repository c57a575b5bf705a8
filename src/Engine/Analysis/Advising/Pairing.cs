using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>
/// Finds the estimators that suit a design, by what both say of themselves and by trying them on a few samples.
/// Thread-safe.
/// </summary>
/// <remarks>
/// A design always gets its own estimator. Another joins it if it applies without a warning, gives different estimates,
/// and, for a probability design, rests on the design rather than on the model. A purposive design takes its covariates
/// from the model alone.
/// </remarks>
internal sealed class Pairing(Population population, Catalogue catalogue, AdviceRequest request)
{
    private const int Probes = 3,
        MostSearches = 10_000;
    private const string KnownMean =
        "its estimator takes the model's mean as known, and is judged under that very mean";

    // Such an estimator joins no design but its own, and preparing it for each can take longer than the whole contest.
    private readonly ConcurrentDictionary<string, bool> _needsKnownMean = new();

    /// <param name="design">The design.</param>
    /// <param name="size">The sample size.</param>
    /// <param name="given">The user's own strategy, whose name and estimators are kept.</param>
    public List<Entrant> Of(Offer<IDesign> design, int size, Strategy? given = null)
    {
        var component = design.Component with { Value = new SharedDesign(design.Component.Value) };
        var prepared = new PreparedDesign(
            component,
            new(population.Frame, size) { Model = population.Model, Cancellation = request.Cancellation }
        );
        var (sampler, entrants, seen) = (prepared.Sampler, new List<Entrant>(), new List<double[]>());
        if (given is null && sampler.Traits.Effort > 1 && sampler.Traits.Effort * population.Frame.Count > MostSearches)
        {
            throw new NotApplicableException(
                "it is too slow to simulate often on this frame. Name it under `strategies` to try it all the same."
            );
        }

        var isProbability = sampler.ExpectedCounts()?.All(count => count > 0) == true;
        var samples = Enumerable
            .Range(0, Probes)
            .Select(probe => prepared.Draw(new(request.Seed, "advise-probe", probe)))
            .ToList();
        var allowance =
            population.IsKnown && isProbability
                ? SelectionBias.Allowance(prepared, sampler.ExpectedCounts()!.Value, request.Seed)
                : 1;
        var first = given?.Estimator ?? request.Components.DefaultEstimator(sampler);
        var own = new Offer<IEstimator>(
            first.Id,
            first,
            first.Resolved.Count == 1 ? first.Resolved["type"]! : first.Resolved
        );
        foreach (
            var estimator in given is null
                ? catalogue.Estimators.Where(other => isProbability || other.Written is not JsonObject).Prepend(own)
                : [own]
        )
        {
            var isOwn = ReferenceEquals(estimator, own);
            if (
                Try(estimator, sampler, samples, isOwn, mustUseDesign: isProbability) is not var (ready, totals)
                || seen.Exists(other => Agree(other, totals))
            )
            {
                continue;
            }

            seen.Add(totals);
            var name = given?.Name ?? (isOwn ? design.Name : $"{design.Name}, {estimator.Name}");
            entrants.Add(
                new(new(name, component, estimator.Component, given?.Variance), design, estimator)
                {
                    IsProbability = isProbability,
                    IsDesignUnbiased = ready.IsDesignUnbiased,
                    HasFixedSize = sampler.Traits.FixedSize is not null,
                    HasOwnEstimator = isOwn,
                    SpreadsInSpace =
                        population.Frame.Coordinates is not null
                        && sampler.As<ISpread>()?.Space == population.Frame.Space,
                    Allowance = allowance,
                    Samples = sampler.As<IEnumerableSupport>()?.SupportSize ?? double.PositiveInfinity,
                    UnrankedReason =
                        population.Variable is { } variable && (design.Uses(variable) || estimator.Uses(variable))
                            ? $"it is built from {variable}, the very column that it is judged on"
                        : ready.As<IAffineEstimator>() is not null ? KnownMean
                        : null,
                }
            );
        }

        // A design that was built for an estimator with a known mean leans on that mean too.
        return entrants is [{ HasOwnEstimator: true, UnrankedReason: KnownMean } alone, ..] ? [alone] : entrants;
    }

    private static bool Agree(double[] first, double[] second) =>
        first
            .Zip(second)
            .All(pair =>
                pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= 1e-10 * Math.Abs(pair.First)
            );

    private (IPreparedEstimator Estimator, double[] Totals)? Try(
        Offer<IEstimator> estimator,
        ISampler sampler,
        List<Sample> samples,
        bool isOwn,
        bool mustUseDesign
    )
    {
        if (!isOwn && _needsKnownMean.GetValueOrDefault(estimator.Name))
        {
            return null;
        }

        try
        {
            var warnings = new RunDiagnostics(null);
            var ready = estimator.Component.Value.Prepare(
                new(population.Frame, sampler) { Model = population.Model, Diagnostics = warnings }
            );
            _needsKnownMean[estimator.Name] = ready.As<IAffineEstimator>() is not null;
            var estimates = samples.ConvertAll(sample => Estimate(ready, sample));
            var suits =
                warnings.Take().Warnings.Count == 0
                && ready.As<IAffineEstimator>() is null
                && estimates.Exists(estimate =>
                    estimate is not null && !(mustUseDesign && estimate.Contributions.IsEmpty)
                );
            return isOwn || suits ? (ready, [.. estimates.Select(estimate => estimate?.Total ?? double.NaN)]) : null;
        }
        catch (Exception error) when (!isOwn && error is not (OperationCanceledException or OutOfMemoryException))
        {
            if (error is not InputException)
            {
                request.Diagnostics.Warn(
                    $"{estimator.Component.Info.Blame($"failed with {PluginException.Describe(error)}").Message} It is left out."
                );
            }

            return null;
        }
        catch (NotApplicableException) when (!mustUseDesign && population.Model is not null)
        {
            // A purposive design may still be served by another estimator.
            return null;
        }
    }

    // Values without any pattern, so that two estimators agree on them only if they are the same.
    private static PointEstimate? Estimate(IPreparedEstimator estimator, Sample sample)
    {
        try
        {
            return estimator.Estimate(
                sample,
                [.. sample.Units.Select(unit => 1 + new RandomSource(0, "advise-value", unit).NextDouble())]
            );
        }
        catch (NotApplicableException)
        {
            return null;
        }
    }

    /// <summary>
    /// Prepares its design once for all estimators and scenarios, on a frame small enough to keep every sampler in
    /// memory.
    /// </summary>
    private sealed class SharedDesign(IDesign design) : IDesign
    {
        private const int MostUnits = 100_000;
        private (ISampler Sampler, List<string> Warnings)? _kept;

        // The first call comes before the design is shared among threads.
        public ISampler Prepare(DesignContext context)
        {
            if (context.Frame.Count > MostUnits)
            {
                return design.Prepare(context);
            }

            if (_kept is null)
            {
                var diagnostics = new RunDiagnostics(null);
                _kept = (design.Prepare(context with { Diagnostics = diagnostics }), diagnostics.Take().Warnings);
            }

            _kept.Value.Warnings.ForEach(context.Diagnostics.Warn);
            return _kept.Value.Sampler;
        }
    }
}
