using System.Buffers;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>Runs the blocks of one strategy at one size. Immutable and thread-safe.</summary>
internal sealed class PreparedTrial(
    TrialPlan plan,
    Population population,
    ComparisonSettings settings,
    PreparedDesign design,
    SampleJudge judge
)
{
    private readonly StudentLevel? _level = settings.Level is { } level ? new(level) : null;

    public TrialPlan Plan => plan;

    public SampleWeights? Weights { get; init; }

    public WeightMoments? Moments { get; init; }

    public VoronoiBalance? Balance { get; init; }

    public IndividualErrors? Individual { get; init; }

    public Tally Run(WorkBlock block, Replicates replicates, CancellationToken cancellation) =>
        block.Pass switch
        {
            Pass.Moments => Moments!.Error(population, cancellation),
            Pass.Individual => Individual!.Run(
                Samples(block, cancellation),
                block.Count > 0 ? design.Sampler.As<IInclusionProbabilities>() : null,
                settings.Seed
            ),
            _ => Score(block, replicates, cancellation),
        };

    /// <summary>Every possible sample with its probability for exact work, and else the block's replicates.</summary>
    private IEnumerable<(Sample Sample, double Weight, int Replicate)> Samples(
        WorkBlock block,
        CancellationToken cancellation
    )
    {
        if (block.Count > 0)
        {
            var replicate = block.First;
            foreach (var sample in design.Draw(settings.Seed, "compare", block.First, block.Count))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return (sample, 1, replicate++);
            }

            yield break;
        }

        var total = 0.0;
        foreach (var (sample, probability) in design.Sampler.As<IEnumerableSupport>()!.Support())
        {
            cancellation.ThrowIfCancellationRequested();
            total += probability;
            if (probability > 0)
            {
                yield return (design.Listed(sample), probability, 0);
            }
        }

        if (!(Math.Abs(total - 1) <= 1e-6))
        {
            throw design.Design.Info.Blame(
                FormattableString.Invariant($"lists samples whose probabilities sum to {total}, not 1.")
            );
        }
    }

    private Tally Score(WorkBlock block, Replicates replicates, CancellationToken cancellation)
    {
        var source = block.Pass == Pass.Support ? Source.Support : Source.Simulation;
        var errorByWeights = plan.Error == source && !population.IsKnown && Weights is not null;
        var errorByValues = plan.Error == source && !errorByWeights;

        // An interval that needs a population of its own is measured on the first replicates alone.
        var intervals = errorByWeights ? replicates.Side : int.MaxValue;
        var mostIntervals = plan.Coverage == source ? intervals : 0;
        var mostBalanced = plan.Balance == source ? TrialPlan.MostBalanced(plan.Units) : 0;
        var drawn =
            !population.IsKnown && (errorByValues || mostIntervals > block.First)
                ? ArrayPool<double>.Shared.Rent(plan.Units)
                : null;
        double[] rows = [];
        var tally = new Tally();
        foreach (var (sample, weight, replicate) in Samples(block, cancellation))
        {
            rows = rows.Length < sample.Count ? new double[2 * sample.Count] : rows;
            tally.Size += Average.Of(sample.Count, weight);
            if (replicate < mostBalanced && sample.Count > 0)
            {
                tally.Balance += Average.Of(Balance!.Of(sample.Units.AsSpan()), weight);
            }

            try
            {
                if (errorByWeights)
                {
                    AddExpectedError(tally, sample, weight, rows.AsSpan(0, sample.Count));
                }

                if (errorByValues || replicate < mostIntervals)
                {
                    var truth = drawn is null
                        ? judge.KnownTruth
                        : DrawPopulation(replicate, drawn.AsSpan(0, plan.Units));
                    var values = Observe(sample, drawn is null ? population.Means.AsSpan() : drawn, rows);
                    var error =
                        replicate < mostIntervals
                            ? judge.ErrorWithInterval(sample, values, truth, _level!, tally, weight)
                            : judge.Error(sample, values, truth);
                    if (errorByValues)
                    {
                        AddError(tally, error, 0, weight);
                    }
                }
            }
            catch (NotApplicableException exception)
            {
                tally.NoEstimate += new Failures(weight, Failures.ReasonOf(exception));
            }
        }

        if (drawn is not null)
        {
            ArrayPool<double>.Shared.Return(drawn);
        }

        return tally;
    }

    // Writes one population of the model, and gives its true value.
    private double DrawPopulation(int replicate, Span<double> values) =>
        judge.Truth(values, population.Draw(settings.Seed, replicate, values));

    private static Span<double> Observe(Sample sample, ReadOnlySpan<double> values, double[] rows)
    {
        var units = sample.Units.AsSpan();
        for (var row = 0; row < units.Length; row++)
        {
            rows[row] = values[units[row]];
        }

        return rows.AsSpan(0, units.Length);
    }

    private static void AddError(Tally tally, double error, double variance, double weight)
    {
        var squared = variance + (error * error);
        tally.SquaredError += Average.Of(
            double.IsFinite(squared)
                ? squared
                : throw new NotApplicableException("the squared error is not a finite number."),
            weight
        );
        tally.Error += Average.Of(error, weight);
    }

    // Given the sample, the error of a linear estimator over all the model's populations is known in closed form.
    private void AddExpectedError(Tally tally, Sample sample, double weight, Span<double> weights)
    {
        var expected = Weights!.Write(sample, weights);
        for (var row = 0; row < weights.Length; row++)
        {
            expected += weights[row] * population.Means[sample.Units[row]];
        }

        AddError(
            tally,
            population.BeyondRounding(expected - population.Total),
            population.Covariance!.ErrorVariance(sample.Units.AsSpan(), weights),
            weight
        );
    }
}
