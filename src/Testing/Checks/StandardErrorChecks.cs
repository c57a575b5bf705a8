using Sampling.Engine.Analysis.Estimation;
using Sampling.Numerics;

namespace Sampling.Testing;

/// <summary>
/// Measures the standard errors of an estimator or a variance estimator, whatever it claims, and fails gross ones.
/// </summary>
/// <remarks>
/// Each sample comes from a new population of the case's model, which is fair to design-based and to model-based
/// methods alike.
/// </remarks>
internal sealed class StandardErrorChecks(
    CheckCase check,
    ComponentRegistry registry,
    Setting setting,
    Findings findings
)
{
    private const string Claim = "standard errors of about the right size";
    private const int Draws = 1000;

    // Sound approximations are rougher in a sample of fewer units, so it gets the wider limits.
    private const int LargeSample = 30;
    private static readonly Limits OfLargeSamples = new(Factor: 2, Coverage: 0.7);
    private static readonly Limits OfSmallSamples = new(Factor: 4, Coverage: 0.5);
    private static readonly StudentLevel Level = new(0.95);

    public static void Run(CheckCase check, ComponentRegistry registry, Findings findings) =>
        TimeLimit.Run(findings, Setting.Regular(check), (setting, own) =>
            new StandardErrorChecks(check, registry, setting, own).Run()
        );

    private void Run()
    {
        string[] names = check.Design is { } design
            ? [$"the design '{design.Id}'"]
            : ["equal probabilities", "unequal probabilities"];
        var refusals = new List<InputException>();
        foreach (var (name, sampler) in names.Zip(EstimatorChecks.Samplers(check, setting)))
        {
            findings.Setting = $"{setting.Name}, {name}";
            try
            {
                Check(sampler);
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
            }
        }

        findings.Setting = setting.Name;
        if (refusals.Count == names.Length)
        {
            throw refusals[0];
        }
    }

    private void Check(ISampler sampler)
    {
        var context = new EstimationContext(setting.Frame, sampler) { Model = setting.Model };
        var estimator = check.Estimator?.Value.Prepare(context) ?? new Expansion(context.RequireExpectedCounts());
        context = context with { Estimator = estimator };
        var variance = check.Variance?.Value.Prepare(context) ?? VarianceFor(estimator, context);
        var trials = Simulate(sampler, estimator, variance);
        var hasExactProbabilities = sampler.As<IInclusionProbabilities>() is not { AreExact: false };
        if (check.Variance is null && estimator.IsDesignUnbiased && hasExactProbabilities)
        {
            findings.Claim("unbiasedness", () => BiasFault(trials));
        }

        var stated = trials.FindAll(trial => trial.Variance is not null);
        if (2 * stated.Count < Draws || stated.TrueForAll(trial => trial.IsExact))
        {
            findings.Trust("its standard errors, since the samples give none or have no error");
            return;
        }

        findings.Claim(Claim, () => SizeFault(stated));
    }

    // What `estimate` would pair it with, or the checker's own exact one where the design allows.
    private IPreparedVariance? VarianceFor(IPreparedEstimator estimator, EstimationContext context)
    {
        if (estimator.Variance is null && PairwiseVariance.For(context.Sampler) is { } exact)
        {
            return exact;
        }

        try
        {
            return registry.Builder.DefaultVariance(context.Sampler, estimator).Value.Prepare(context);
        }
        catch (InputException refusal)
        {
            findings.Trust($"the variance estimator that it calls for: {refusal.Problems[0].Message}");
            return estimator.Variance is null ? null : PairwiseVariance.For(context.Sampler);
        }
    }

    private List<Trial> Simulate(ISampler sampler, IPreparedEstimator estimator, IPreparedVariance? variance)
    {
        var means = Means();
        var covariance = CovarianceMatrix.Of(setting.Model);
        var trials = new List<Trial>();
        NotApplicableException? refusal = null;
        for (var index = 0; index < Draws; index++)
        {
            findings.Cancellation.ThrowIfCancellationRequested();
            var values = new double[means.Length];
            covariance.DrawErrors(new(1, "check population", index), values);
            Vectors.AddScaled(values, 1, means);
            var sample = sampler.Draw(new(1, "check", index));
            try
            {
                var point = Estimates.AsTasksGive(estimator, sample, sample.Take(values.Freeze()));
                var hasVariance = variance is { IsModelBased: true } || !point.Contributions.IsDefaultOrEmpty;
                trials.Add(
                    new(point.Total, values.Sum(), hasVariance ? variance?.Estimate(sample, point) : null, sample.Count)
                );
            }
            catch (NotApplicableException error)
            {
                refusal = error;
            }
        }

        return 2 * trials.Count >= Draws ? trials : throw refusal!;
    }

    private double[] Means()
    {
        var means = new double[setting.Frame.Count];
        foreach (var term in setting.Model.Terms)
        {
            Vectors.AddScaled(means, term.Coefficient ?? 0, term.Values.AsSpan());
        }

        return means;
    }

    // The mean over some of the samples need not be zero.
    private static string? BiasFault(List<Trial> trials)
    {
        var errors = trials.ConvertAll(trial => trial.Error);
        var squares = errors.Sum(error => error * error);
        var isBiased =
            trials.Count == Draws
            && !trials.TrueForAll(trial => trial.IsExact)
            && Chance.Contradicts(errors.Sum(), squares, errors.Max() - errors.Min(), errors.Count, 0, 1);
        return isBiased
            ? Invariant($"it claims to be unbiased, but its mean error over {Draws} samples is {errors.Average():G4}")
            : null;
    }

    private string? SizeFault(List<Trial> trials)
    {
        var ratio = Math.Sqrt(
            trials.Sum(trial => trial.StatedVariance) / trials.Sum(trial => trial.Error * trial.Error)
        );
        var covered = trials.Count(trial => trial.Covers);
        var coverage = (double)covered / trials.Count;
        findings.Measure(ratio, coverage);

        var limits = trials.Average(trial => trial.Rows) >= LargeSample ? OfLargeSamples : OfSmallSamples;
        var isWrongInSize = !(ratio >= 1 / limits.Factor && ratio <= limits.Factor);
        var missesOften = coverage < limits.Coverage && Chance.Contradicts(covered, trials.Count, limits.Coverage, 1);
        if (!isWrongInSize && !missesOften)
        {
            return null;
        }

        var advice = check.Variance is null
            ? "The sum of its contributions must vary as much as the estimate does"
            : "If it does not suit this design, let it throw NotApplicableException";
        return Invariant($"they are {ratio:G3} times the true error, and {100 * coverage:F1}% of the 95% intervals ")
            + $"hold the total. {advice}";
    }

    /// <param name="Factor">How many times too large or too small a standard error may be.</param>
    /// <param name="Coverage">The least share of intervals that must hold the total.</param>
    private sealed record Limits(double Factor, double Coverage);

    private sealed record Trial(double Estimate, double Total, VarianceEstimate? Variance, int Rows)
    {
        public double Error => Estimate - Total;

        public bool IsExact => Chance.Close(Estimate, Total);

        public double StatedVariance => Math.Max(0, Variance!.Value.Variance);

        public bool Covers =>
            Variance is { DegreesOfFreedom: > 0 and var freedom }
            && Math.Abs(Error) <= Level.Quantile(freedom) * Math.Sqrt(StatedVariance);
    }
}
