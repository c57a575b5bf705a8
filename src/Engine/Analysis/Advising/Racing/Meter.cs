using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>Measures the errors of entrants by one criterion: exactly where that is quick, or else on shared samples.</summary>
internal sealed class Meter(Criterion criterion, Frame frame, int size, AdviceRequest request)
{
    // The most units whose pairs are visited, and the most arithmetic for listing a design's samples.
    private const int MostPaired = 600;
    private const double MostListingWork = 1e7;

    private readonly Dictionary<Entrant, ErrorSums> _sums = [];

    public ErrorSums this[Entrant entrant] => _sums[entrant];

    /// <summary>Brings each entrant up to a number of samples. One that fails is refused, and the rest go on.</summary>
    public void Measure(IEnumerable<Entrant> entrants, int samples)
    {
        var all = entrants.ToList();
        all.ForEach(entrant => _sums.TryAdd(entrant, new(criterion)));
        var designs = all.Where(entrant =>
                _sums[entrant] is { IsExact: false, Refusal: null } sums && sums.Samples < samples
            )
            .GroupBy(entrant => entrant.Design, (_, own) => own.ToList())
            .ToList();
        var done = 0;
        Attempts.ForEach(designs, request, own =>
        {
            var design = own[0].Design;
            var refusal = Attempts.Run(design.Name, design.Offer.Component.Info, request, () =>
                MeasureDesign(own, samples)
            );
            foreach (var entrant in own)
            {
                _sums[entrant].Refusal ??= refusal is null ? null : refusal with { Name = entrant.Name };
                _sums[entrant].Close();
            }

            lock (designs)
            {
                request.OnProgress?.Invoke("Trying designs", (double)++done / designs.Count);
            }
        });
    }

    private void MeasureDesign(List<Entrant> entrants, int samples)
    {
        var design = entrants[0].Design;
        var open = entrants.FindAll(entrant => !IsSimple(entrant));
        entrants.Except(open).ToList().ForEach(AddSimple);
        var listed = open.FindAll(CanList);
        if (listed.Count > 0)
        {
            foreach (
                var (sample, probability) in design
                    .Sampler.As<IEnumerableSupport>()!
                    .Support()
                    .Where(entry => entry.Probability > 0)
            )
            {
                Add(listed, design.Prepared.Listed(sample), probability, 0);
            }

            listed.ForEach(entrant => _sums[entrant].IsExact = true);
        }

        open = [.. open.Except(listed).Where(entrant => _sums[entrant].Samples > 0 || !TryMoments(entrant))];
        var first = open.Select(entrant => _sums[entrant].Samples).DefaultIfEmpty(samples).Min();
        foreach (var (index, sample) in design.Samples(first, open.Count == 0 ? 0 : samples - first).Index())
        {
            Add(open.FindAll(entrant => _sums[entrant].Samples <= first + index), sample, 1, first + index);
        }

        open.ForEach(entrant => _sums[entrant].Samples = samples);
    }

    private static bool IsSimple(Entrant entrant) =>
        entrant.IsBaseline && entrant.Design.Sampler.As<IExchangeableInclusions>() is not null;

    // N² (1/n − 1/N) S², with the expected number of respondents for n.
    private void AddSimple(Entrant entrant)
    {
        var factor = frame.Count * ((frame.Count / (request.ResponseRate * size)) - 1);
        _sums[entrant].Add(Array.ConvertAll(criterion.UnitVariances(), variance => factor * variance), 0, size, 1);
        _sums[entrant].IsExact = true;
    }

    // An anticipated error varies little between samples, so a few simulated ones serve better than a long list.
    private bool CanList(Entrant entrant)
    {
        var isLinear = criterion.IsKnown || entrant.Weights is not null;
        var work = entrant.SampleCount * criterion.Figures * (50 + (criterion.IsKnown ? size : (double)size * size));
        var isQuick = criterion.Cases == 1 ? work <= MostListingWork : entrant.SampleCount <= 6;
        return request.ResponseRate == 1 && isLinear && isQuick;
    }

    private bool TryMoments(Entrant entrant)
    {
        if (
            criterion.Single is not { } population
            || request.ResponseRate < 1
            || WeightMoments.Of(entrant.Design.Sampler, entrant.Prepared) is not { } moments
            || (moments.SharedCovariance is null && frame.Count > MostPaired)
        )
        {
            return false;
        }

        var exact = moments.Error(population, request.Cancellation);
        var rows = entrant.Design.Sampler.ExpectedCounts()?.Sum() ?? size;
        _sums[entrant].Add([exact.SquaredError.Mean()], exact.Error.Mean(), Math.Round(rows, 9), 1);
        _sums[entrant].IsExact = true;
        return true;
    }

    private void Add(List<Entrant> entrants, Sample drawn, double weight, int replicate)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        var response =
            request.ResponseRate < 1 && entrants.Count > 0
                ? Response.Of(drawn, entrants[0].Design.Sampler, request.ResponseRate, request.Seed, replicate)
                : null;
        var squares = new double[criterion.Figures];
        foreach (var entrant in entrants)
        {
            var sums = _sums[entrant];
            sums.Refusal ??= Attempts.Run(entrant.Name, entrant.Estimator.Component.Info, request, () =>
            {
                try
                {
                    sums.Add(squares, Errors(entrant, drawn, response, replicate, squares), drawn.Count, weight);
                }
                catch (NotApplicableException failure)
                {
                    sums.Failures += new Failures(weight, Failures.ReasonOf(failure));
                }
            });
        }
    }

    // An estimator that calibrates its weights makes up for non-response by itself.
    private double Errors(Entrant entrant, Sample drawn, Response? response, int replicate, double[] squares)
    {
        var sample = response?.Sample ?? drawn;
        if (entrant.Weights is null)
        {
            return criterion.Errors(sample, entrant.Prepared, replicate, squares);
        }

        var weights = new double[sample.Count];
        var constant = entrant.Weights.Write(sample, weights);
        if (response is not null && entrant.Prepared.As<IFixedWeights>() is not null)
        {
            weights = [.. weights.Zip(response.Factors, (weight, factor) => weight * factor)];
        }

        return criterion.Errors(new(sample.Units.AsSpan(), weights, constant), squares);
    }
}
