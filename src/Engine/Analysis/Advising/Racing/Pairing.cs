using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>
/// Finds the estimators that suit a design, by what both say of themselves and by trying them on a few samples.
/// Thread-safe.
/// </summary>
/// <remarks>
/// A design always gets its own estimator. Another joins it if it applies without a warning, gives different estimates,
/// and, for a probability design, rests on the design rather than on the model. A purposive design takes its covariates
/// from the model alone.
/// </remarks>
internal sealed class Pairing(Contest contest)
{
    private const int Probes = 3,
        MostSearches = 10_000;
    private const double MostOversize = 1 + 1e-6;
    private const string KnownMean =
        "its estimator takes the model's mean as known, and is judged under that very mean";

    private readonly AdviceRequest _request = contest.Request;

    // Values without any pattern, so that two estimators agree on them only if they are the same.
    private readonly ImmutableArray<double> _probeValues =
    [
        .. Enumerable
            .Range(0, contest.StandIn.Frame.Count)
            .Select(unit => 1 + new RandomSource(0, "", unit).NextDouble()),
    ];

    // Such an estimator joins no design but its own, and preparing it for each can take longer than the whole contest.
    private readonly ConcurrentDictionary<string, bool> _needsKnownMean = new();

    public List<Entrant> Of(Candidate candidate, int size)
    {
        var (offer, given) = candidate;
        var design = new SharedDesign(offer, contest.Context(size), _request.Seed);
        var isProbability = design.Sampler.ExpectedCounts()?.AsSpan().Contains(0) == false;
        RequireComparable(design.Sampler, isProbability, isGiven: given is not null);
        var samples = design.Samples(0, Probes).ToList();
        var doubt = isProbability ? Doubts.About(design, contest) : null;
        var oversize = Oversize(design.Sampler, contest.StandIn.SizeFor(size));
        var first = given?.Estimator ?? _request.Components.DefaultEstimator(design.Sampler);
        var own = new Offer<IEstimator>(
            first.Id,
            first,
            first.Resolved.Count == 1 ? first.Resolved["type"]! : first.Resolved
        );
        var others = given is null
            ? contest.Catalogue.Estimators.Where(other => isProbability || other.Written is not JsonObject)
            : [];
        List<Entrant> entrants = [];
        List<double[]> seen = [];
        foreach (var estimator in others.Prepend(own))
        {
            var isOwn = ReferenceEquals(estimator, own);
            if (
                Try(estimator, design.Sampler, samples, isOwn, mustUseDesign: isProbability) is not var (ready, totals)
                || seen.Exists(other => Agree(other, totals))
            )
            {
                continue;
            }

            seen.Add(totals);
            entrants.Add(
                new(isOwn ? offer.Name : $"{offer.Name}, {estimator.Name}", design, estimator, ready)
                {
                    Variance = given?.Variance,
                    IsProbability = isProbability,
                    HasOwnEstimator = isOwn,
                    Doubt = doubt,
                    UnrankedReason = UnrankedReason(offer, estimator, ready) ?? oversize,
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

    // Whole clusters, for one, can come to far more than n.
    private static string? Oversize(ISampler sampler, int size) =>
        (sampler.Traits.FixedSize ?? sampler.ExpectedCounts()?.Sum()) / size is > MostOversize and var times
            ? $"it draws {Rounding.Significant(100 * (times - 1), 2)}% more units than were asked for"
            : null;

    private void RequireComparable(ISampler sampler, bool isProbability, bool isGiven)
    {
        if (!isGiven && sampler.Traits.Effort > 1 && sampler.Traits.Effort * contest.StandIn.Frame.Count > MostSearches)
        {
            throw new NotApplicableException(
                "it is too slow to simulate often on this frame. Name it under `strategies` to try it all the same."
            );
        }

        if (sampler.Traits.UsesPermanentNumbers)
        {
            throw new NotApplicableException(
                "permanent random numbers give the same sample every time. Leave them out of a strategy that is compared."
            );
        }

        if (!isProbability && _request.Targets.Count > 0)
        {
            throw new NotApplicableException(
                "it gives some units no chance of selection, so it is judged only under a model."
            );
        }
    }

    private string? UnrankedReason(Offer<IDesign> design, Offer<IEstimator> estimator, IPreparedEstimator ready)
    {
        var known = _request.Targets.Where(target => target.Proxy is null).Select(target => target.Column);
        if (known.FirstOrDefault(column => design.Uses(column) || estimator.Uses(column)) is { } judged)
        {
            return $"it is built from {judged}, the very column that it is judged on";
        }

        return ready.As<IAffineEstimator>() is not null ? KnownMean : null;
    }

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
                new(contest.StandIn.Frame, sampler) { Model = contest.StandIn.Model, Diagnostics = warnings }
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
                var blame = estimator.Component.Info.Blame($"failed with {PluginException.Describe(error)}");
                _request.Diagnostics.Warn($"{blame.Message} It is left out.");
            }

            return null;
        }
        catch (NotApplicableException) when (!mustUseDesign && contest.StandIn.Model is not null)
        {
            // A purposive design may still be served by another estimator.
            return null;
        }
    }

    private PointEstimate? Estimate(IPreparedEstimator estimator, Sample sample)
    {
        try
        {
            return estimator.Estimate(sample, sample.Take(_probeValues));
        }
        catch (NotApplicableException)
        {
            return null;
        }
    }
}
