using System.Collections.Concurrent;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>A variance estimator that applies to a strategy.</summary>
internal sealed record VarianceChoice(Configured<IVarianceEstimator> Component, bool IsUnbiased, bool IsDefault);

/// <summary>How a strategy's 95% intervals fare. A figure that was not measured is NaN.</summary>
/// <param name="Variance">The variance estimator behind them, or null if none applies.</param>
/// <param name="Tally">The sums over the samples.</param>
internal sealed record IntervalFigures(VarianceChoice? Variance, Tally Tally)
{
    private const double LeastCoverage = 0.88;

    public double Coverage => Tally.NoInterval.Weight < Tally.Covered.Weight ? Tally.Covered.Mean() : double.NaN;

    /// <summary>Whether there are no intervals, or they miss far more often than they claim.</summary>
    public bool ArePoor => Variance is null || Tally.Covered.Mean() < LeastCoverage;

    public ComparisonRow AddedTo(ComparisonRow row, double scale) =>
        row with
        {
            Coverage = Coverage,
            Cautioned = Tally.Cautioned.Mean(),
            SilentMiss = Tally.SilentMiss.Mean(),
            SeRatio =
                Tally.SquaredError.Mean() > 0
                    ? Math.Sqrt(Tally.Variance.Mean() / Tally.SquaredError.Mean())
                    : double.NaN,
            IntervalWidth = Tally.Width.Mean() * scale,
            SpatialBalance = Tally.Balance.Mean(),
        };
}

/// <summary>Tries the intervals that <c>estimate</c> would print for the first total, with full response. Thread-safe.</summary>
internal sealed class IntervalCheck(Contest contest)
{
    private const int FewestIntervals = 100,
        MostBalanced = 20;

    private readonly AdviceRequest _request = contest.Request;
    private readonly Frame _frame = contest.StandIn.Frame;
    private readonly ConcurrentDictionary<Entrant, IntervalFigures> _figures = new();
    private readonly ConcurrentDictionary<Entrant, VarianceChoice?> _variances = new();

    public IntervalFigures Of(Entrant entrant) => _figures.GetOrAdd(entrant, Measure);

    /// <summary>The variance estimator to use: an unbiased one if one applies, or else the usual one. Null if none does.</summary>
    public VarianceChoice? VarianceOf(Entrant entrant) => _variances.GetOrAdd(entrant, ChooseVariance);

    private VarianceChoice? ChooseVariance(Entrant entrant)
    {
        var usual = TryVariance(entrant, entrant.Variance);
        if (usual?.IsUnbiased == true || entrant.Variance is not null || !entrant.Prepared.IsDesignUnbiased)
        {
            return usual;
        }

        var others = contest.Catalogue.Variances.Select(offer => TryVariance(entrant, offer.Component));
        return others.FirstOrDefault(variance => variance?.IsUnbiased == true) ?? usual;
    }

    private VarianceChoice? TryVariance(Entrant entrant, Configured<IVarianceEstimator>? named)
    {
        VarianceChoice? choice = null;
        Attempts.Run(entrant.Name, entrant.Estimator.Component.Info, _request, () =>
        {
            var sample = entrant.Design.Samples(0, 1).First();
            var values = sample.Take(contest.Criterion.Examples()[0].Means).Freeze();
            var plan = Plan(entrant, named);
            plan.Variance.Estimate(sample, plan.Estimator.Estimate(sample, values.AsSpan()) with { Values = values });
            choice = new(
                plan.VarianceComponent,
                plan.Variance.IsDesignUnbiased && plan.Estimator.IsDesignUnbiased,
                IsDefault: named is null
            );
        });
        return choice;
    }

    private EstimationPlan Plan(Entrant entrant, Configured<IVarianceEstimator>? variance) =>
        new(
            _request.Components,
            new(_frame, entrant.Design.Sampler) { Model = contest.StandIn.Model },
            entrant.Estimator.Component,
            variance
        )
        {
            DesignColumns = EstimationPlan.NumericColumns(entrant.Design.Offer.Component),
        };

    private IntervalFigures Measure(Entrant entrant)
    {
        var (variance, tally) = (VarianceOf(entrant), new Tally());
        Attempts.Run(entrant.Name, entrant.Estimator.Component.Info, _request, () =>
        {
            AddBalance(entrant.Design, tally);
            if (variance is not null)
            {
                AddIntervals(entrant.Design, Plan(entrant, variance.Component), tally);
            }
        });
        return new(variance, tally);
    }

    // A purposive sample is judged as if every unit had the same probability.
    private void AddBalance(SharedDesign design, Tally tally)
    {
        if (_frame.Coordinates is null)
        {
            return;
        }

        var samples = design.Samples(0, MostBalanced).Where(sample => sample.Count > 0).ToList();
        var counts = design.Sampler.ExpectedCounts()
            ?? [.. Enumerable.Repeat((double)samples[0].Count / _frame.Count, _frame.Count)];
        var balance = new VoronoiBalance(_frame.Space, counts);
        samples.ForEach(sample => tally.Balance += Average.Of(balance.Of(sample.Units.AsSpan()), 1));
    }

    private void AddIntervals(SharedDesign design, EstimationPlan plan, Tally tally)
    {
        var examples = contest.Criterion.Examples();
        var estimand = Estimand.Total(_request.Components);
        var judges = examples.Select(example => new SampleJudge(example, estimand, plan)).ToList();
        var level = new StudentLevel(0.95);
        var (samples, triesEach) = Effort(examples);
        var trial = 0;
        foreach (var sample in design.Samples(0, samples))
        {
            _request.Cancellation.ThrowIfCancellationRequested();
            for (var turn = 0; turn < triesEach; turn++, trial++)
            {
                var (values, total) = Values(examples[trial % examples.Count], trial);
                try
                {
                    var error = judges[trial % examples.Count]
                        .ErrorWithInterval(sample, sample.Take(values), total, level, tally, 1);
                    tally.SquaredError += Average.Of(error * error, 1);
                }
                catch (NotApplicableException failure)
                {
                    tally.NoEstimate += new Failures(1, Failures.ReasonOf(failure));
                }
            }
        }
    }

    // Under a model each interval needs a population of its own, which may take N² steps.
    private (int Samples, int TriesEach) Effort(IReadOnlyList<Population> examples)
    {
        var most = contest.Budget.Most;
        if (examples.Count > 1)
        {
            return (Math.Clamp(most / 2, 48, 192), 4);
        }

        var wanted = Math.Clamp(most / (examples[0].IsKnown ? 5 : 10), 2 * FewestIntervals, 2000);
        var affordable = examples[0].IsKnown ? wanted : 1e9 / _frame.Count / _frame.Count;
        return (affordable < FewestIntervals ? 0 : (int)Math.Min(wanted, affordable), 1);
    }

    private (ImmutableArray<double> Values, double Total) Values(Population population, int trial)
    {
        if (population.IsKnown)
        {
            return (population.Means, population.Total);
        }

        var drawn = new double[_frame.Count];
        var total = population.Draw(_request.Seed, trial, drawn);
        return (drawn.Freeze(), total);
    }
}
