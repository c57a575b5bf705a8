using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Sampling.Engine;

namespace Sampling.Tests;

/// <summary>Frames and checks that the survey tests share.</summary>
internal static class Surveys
{
    public const string Pps = "probabilities: {type: pps, size: size}";

    public static Frame Mu284 { get; } = Bundled.Frame("mu284.csv", "id: LABEL");

    /// <summary>
    /// With n = 5: three certainty units, one of size 0, and probabilities from 0.03 to 0.85 among the rest.
    /// </summary>
    public static Frame Skewed { get; } = Sized(3, 400, 1, 0, 25, 8, 2, 90, 13, 5, 30, 1.5);

    /// <summary>Two strata of three clusters, with cluster labels that repeat across them.</summary>
    public static Frame Nested { get; } =
        new FrameBuilder(19)
            .Add("region", "NNNNNNNNNNSSSSSSSSS".Select(letter => $"{letter}"))
            .Add("town", "aaabbbccccaaabbbccc".Select(letter => $"{letter}"))
            .Add("street", "1121221233121112122".Select(letter => $"{letter}"))
            .Add("size", [2, 3, 4, 1, 9, 2, 5, 4, 3, 6, 1, 2, 2, 30, 7, 6, 3, 3, 4.0])
            .Add("y", [5, 9, 7, 1, 22, 6, 8, 13, 4, 15, 3, 2, 8, 51, 12, 19, 4, 9, 6.0])
            .Build();

    public static Frame Sized(params double[] sizes) =>
        new FrameBuilder(sizes.Length)
            .Add("size", sizes)
            .Add("y", sizes.Select((size, unit) => size == 0 ? 0 : (2 * size) + (unit * 7 % 5)))
            .Build();

    public static double[] Probabilities(this ISampler sampler) =>
        [.. sampler.As<IInclusionProbabilities>().InclusionProbabilities];

    public static Sample Labelled(this JsonNode labels) => new([.. labels.Numbers().Select(label => (int)label - 1)]);

    public static List<Sample> Draws(this ISampler sampler, int count)
    {
        var random = new RandomSource(5, "survey tests");
        return [.. Enumerable.Range(0, count).Select(_ => sampler.Draw(random))];
    }

    /// <summary>Within 4.5 binomial standard errors, which a right design misses once in 150,000 checks.</summary>
    public static void Frequency(double probability, int hits, int draws) =>
        Assert.True(
            Math.Abs(hits - (draws * probability))
                <= (4.5 * Math.Sqrt(draws * Math.Max(0, probability * (1 - probability)))) + 1e-6,
            $"{hits} hits in {draws} draws at probability {probability}."
        );

    /// <summary>
    /// Holds many draws against everything that a sampler states: size, first- and second-order probabilities, and
    /// counts.
    /// </summary>
    public static void DrawsAgreeWithClaims(ISampler sampler, int units, int draws)
    {
        var (together, rows) = (new int[units, units], new double[units]);
        foreach (var sample in sampler.Draws(draws))
        {
            int[] distinct = [.. sample.Units.Distinct()];
            Assert.Equal(sampler.Traits.FixedSize ?? sample.Count, sample.Count);
            Assert.True(sampler.Traits.WithReplacement || distinct.Length == sample.Count);
            Array.ForEach([.. sample.Units], unit => rows[unit]++);
            Array.ForEach(distinct, first => Array.ForEach(distinct, second => together[first, second]++));
        }

        var (probabilities, joint, counts) = (
            sampler.Probabilities(),
            sampler.As<IJointProbabilities>(),
            sampler.ExpectedCounts().Value
        );
        for (var first = 0; first < units; first++)
        {
            Frequency(probabilities[first], together[first, first], draws);

            // A count's variance is at most that of a Poisson variable with its mean, doubled for repeated clusters.
            Assert.InRange(
                rows[first] - (draws * counts[first]),
                -4.5 * Math.Sqrt(2 * draws * counts[first]),
                4.5 * Math.Sqrt(2 * draws * counts[first])
            );
            for (var second = 0; second <= first && joint is not null; second++)
            {
                Frequency(joint.JointProbability(first, second), together[first, second], draws);
            }
        }
    }

    /// <summary>An estimator and a variance estimator for a sampler, by default those that it names.</summary>
    internal sealed class Estimating
    {
        private readonly Frame _frame;

        public Estimating(ISampler sampler, Frame frame, string estimator = null, string variance = null)
        {
            var context = new EstimationContext(_frame = frame, sampler) { Diagnostics = Warnings };
            Estimator = Bundled.Create<IEstimator>(estimator ?? sampler.DefaultEstimator()).Prepare(context);
            Variance = Bundled
                .Create<IVarianceEstimator>(variance ?? Estimator.Variance ?? sampler.DefaultVariance())
                .Prepare(context with { Estimator = Estimator });
        }

        public Warnings Warnings { get; } = new();

        public IPreparedEstimator Estimator { get; }

        public IPreparedVariance Variance { get; }

        public (double Total, double Variance, double Freedom) On(Sample sample, string variable = "y")
        {
            var point = Estimator.Estimate(sample, sample.Take(_frame.Numbers(variable)));
            var (variance, freedom) = Variance.Estimate(sample, point);
            return (point.Total, variance, freedom);
        }

        /// <summary>
        /// The mean and the variance of the estimate, and the mean of its variance estimate, over some samples.
        /// </summary>
        public (double Mean, double Variance, double MeanEstimate) Over(
            IEnumerable<(Sample Sample, double Probability)> samples,
            string variable = "y"
        )
        {
            var results = samples.Select(entry => (entry.Probability, Result: On(entry.Sample, variable))).ToList();
            var mean = results.Sum(entry => entry.Probability * entry.Result.Total);
            return (
                mean,
                results.Sum(entry => entry.Probability * Math.Pow(entry.Result.Total - mean, 2)),
                results.Sum(entry => entry.Probability * entry.Result.Variance)
            );
        }

        public (double Mean, double Variance, double MeanEstimate) Over(List<Sample> draws, string variable = "y") =>
            Over(draws.Select(sample => (sample, 1.0 / draws.Count)), variable);
    }
}

internal sealed class Warnings : IDiagnostics
{
    private readonly ConcurrentQueue<string> _messages = [];

    public ConcurrentDictionary<string, object> Records { get; } = [];

    public string Text => string.Join('\n', _messages);

    public void Warn(string message) => _messages.Enqueue(message);

    public void Record(string name, object value) => Records[name] = value;

    public ISampler Prepare(string design, Frame frame, int? n) =>
        Bundled.Create<IDesign>(design).Prepare(new(frame, n) { Diagnostics = this });
}
