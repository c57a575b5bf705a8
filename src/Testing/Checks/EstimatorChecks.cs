using Sampling.Engine.Core.Components;

namespace Sampling.Testing;

/// <summary>
/// Holds an estimator or a variance estimator to its claims, over every sample where they can be listed and else over
/// many.
/// </summary>
internal sealed class EstimatorChecks
{
    private const int MostListed = 50_000,
        Draws = 20_000,
        Inspected = 100;

    private readonly EstimationContext _context;
    private readonly Findings _findings;
    private readonly ImmutableArray<double> _values;
    private readonly List<(Sample Sample, double Probability)> _samples;
    private readonly bool _exact;

    private EstimatorChecks(ISampler sampler, Setting setting, Findings findings)
    {
        _context = new(setting.Frame, sampler) { Model = setting.Model };
        _findings = findings;
        var random = new RandomSource(1, "check values");
        _values =
        [
            .. Enumerable
                .Range(0, setting.Frame.Count)
                .Select(unit => 20 + (3 * (unit % 3)) + (0.5 * unit) + (10 * random.NextDouble())),
        ];
        _exact = sampler.As<IEnumerableSupport>()?.SupportSize <= MostListed;
        var draws = setting.IsEdge ? Inspected : Draws;
        _samples = _exact
            ? [.. sampler.As<IEnumerableSupport>()!.Support()]
            : [.. Enumerable.Range(0, draws).Select(index => (sampler.Draw(new(1, "check", index)), 1.0 / draws))];
    }

    private IEnumerable<Sample> Some =>
        _samples.Where((_, index) => index % (1 + (_samples.Count / Inspected)) == 0).Select(entry => entry.Sample);

    /// <summary>The case's design, or else one with equal and one with unequal probabilities.</summary>
    public static ISampler[] Samplers(CheckCase check, Setting setting)
    {
        if (check.Design is { } design)
        {
            return [new PreparedDesign(design, setting.Context).Sampler];
        }

        var units = setting.Frame.Count;
        if (setting.Size is not { } size || size < 1 || size > Math.Min(units, OddsSampler.MostSampled))
        {
            throw new NotApplicableException(
                $"without a design, an estimator's case needs an n of at most N and {OddsSampler.MostSampled}."
            );
        }

        ISampler Sampler(bool equal) =>
            units <= ListedSampler.MostUnits
                ? new ListedSampler(units, size, equal)
                : new OddsSampler(units, size, equal);
        return [Sampler(equal: true), Sampler(equal: false)];
    }

    public static void Run(CheckCase check, Setting setting, Findings findings)
    {
        var samplers = Samplers(check, setting);
        var refusals = new List<InputException>();
        foreach (var checks in samplers.Select(sampler => new EstimatorChecks(sampler, setting, findings)))
        {
            try
            {
                checks.Check(check.Estimator?.Value, check.Variance?.Value, setting.IsEdge);
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
            }
        }

        if (refusals.Count == samplers.Length)
        {
            throw refusals[0];
        }
    }

    private void Check(IEstimator? component, IVarianceEstimator? variance, bool isEdge)
    {
        var estimator = component?.Prepare(_context) ?? new Expansion(_context.RequireExpectedCounts());
        PointEstimate Point(Sample sample) => Estimates.AsTasksGive(estimator, sample, sample.Take(_values));
        var total = _values.Sum();
        if (variance?.Prepare(_context with { Estimator = estimator }) is { } prepared)
        {
            double Variance(Sample sample) => prepared.Estimate(sample, Point(sample)).Variance;
            _findings.Claim("finite estimates", () =>
                Some.All(sample => double.IsFinite(Variance(sample)))
                    ? null
                    : "it gave a variance that is not finite. Throw NotApplicableException for such a sample"
            );
            if (prepared.IsDesignUnbiased && estimator.IsDesignUnbiased)
            {
                _findings.Claim("unbiasedness", () =>
                    Bias(sample => Variance(sample) - Math.Pow(Point(sample).Total - total, 2), total * total / 1e3)
                );
            }

            CheckThreads(Variance, isEdge);
            Capabilities.TrustTheRest(prepared, _findings);
            return;
        }

        _findings.Claim("finite estimates", () =>
            Some.Select(sample => PointFault(sample, Point(sample))).FirstOrDefault(fault => fault is not null)
        );
        if (estimator.IsDesignUnbiased && _context.Sampler.As<IInclusionProbabilities>() is not { AreExact: false })
        {
            _findings.Claim("unbiasedness", () => Bias(sample => Point(sample).Total - total, total));
        }

        var statesWeights =
            estimator.As<ILinearEstimator>() is not null
            || estimator.As<IAffineEstimator>() is not null
            || estimator.As<IFixedWeights>() is not null;
        if (statesWeights)
        {
            _findings.Claim("weights that agree with the estimate", () =>
                Some.SelectMany(sample => Weighted(estimator, sample).Select(sum => (Sum: sum, Point(sample).Total)))
                    .Where(pair => !Chance.Close(pair.Sum, pair.Total, total))
                    .Select(pair => Invariant($"the weights give {pair.Sum:G8} where the estimate is {pair.Total:G8}"))
                    .FirstOrDefault()
            );
        }

        CheckThreads(sample => Point(sample).Total, isEdge);
        Capabilities.TrustTheRest(estimator, _findings);
    }

    private static string? PointFault(Sample sample, PointEstimate point)
    {
        if (!double.IsFinite(point.Total))
        {
            return "it gave a total that is not finite. Throw NotApplicableException for such a sample";
        }

        var hasWrongLength = !point.Contributions.IsDefaultOrEmpty && point.Contributions.Length != sample.Count;
        return hasWrongLength ? "it did not give one contribution for each row" : null;
    }

    private void CheckThreads(Func<Sample, double> estimate, bool isEdge)
    {
        if (!isEdge)
        {
            var samples = Some.ToList();
            _findings.Claim("thread safety", () =>
                Threads.Disagreement(samples.Count, index => estimate(samples[index]), (a, b) => a.Equals(b))
            );
        }
    }

    private IEnumerable<double> Weighted(IPreparedEstimator estimator, Sample sample)
    {
        var weights = new double[sample.Count];
        double Sum(double[] each) => each.Zip(sample.Take(_values), (weight, value) => weight * value).Sum();
        if (estimator.As<ILinearEstimator>() is { } linear)
        {
            linear.Weights(sample, weights);
            yield return Sum(weights);
        }

        if (estimator.As<IAffineEstimator>() is { } affine)
        {
            yield return affine.WeightsAndConstant(sample, weights) + Sum(weights);
        }

        if (estimator.As<IFixedWeights>() is { } constant)
        {
            yield return Sum(sample.Take(constant.UnitWeights));
        }
    }

    // The fault if the errors do not average to zero.
    private string? Bias(Func<Sample, double> error, double scale)
    {
        var errors = _samples.ConvertAll(entry => error(entry.Sample));
        var mean = errors.Zip(_samples, (value, entry) => value * entry.Probability).Sum();
        bool ExceedsChance()
        {
            var squares = errors.Sum(value => value * value);
            var range = errors.Max() - errors.Min();
            return Chance.Contradicts(errors.Sum(), squares, range, errors.Count, 0, 1);
        }

        var isBiased = Math.Abs(mean) > 1e-8 * scale && (_exact || ExceedsChance());
        if (!isBiased && !double.IsNaN(mean))
        {
            return null;
        }

        var all = _exact ? "all" : "";
        return Invariant(
            $"it claims to be unbiased, but its mean error over {all} {errors.Count} samples is {mean:G4}"
        );
    }
}
