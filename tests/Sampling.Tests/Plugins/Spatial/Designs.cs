using Sampling.Engine;
using Sampling.Numerics.Neighbours;

namespace Sampling.Tests.Plugins.Spatial;

/// <summary>Frames and samplers for the tests of the spread designs.</summary>
internal static class Designs
{
    public const string Given = "probabilities: {type: column, name: p}";

    /// <summary>Every design of fixed size, as the start of its YAML.</summary>
    public static TheoryData<string> FixedSize =>
        [
            "scps",
            "scps, order: random",
            "correlated-poisson",
            "lcps",
            "lpm1",
            "lpm2",
            "grts",
            "cube, balance: [x0, u]",
            "local-cube, balance: [x0, u]",
        ];

    /// <summary>A frame with the coordinates x0, x1 …, the probabilities p and the uniform numbers u.</summary>
    public static Frame Frame(
        EuclideanSpace space,
        IEnumerable<double> probabilities,
        params (string Name, IEnumerable<double> Values)[] more
    )
    {
        var random = new RandomSource(space.Count, "u");
        var builder = new FrameBuilder(space.Count)
            .Add("p", probabilities)
            .Add("u", Enumerable.Range(0, space.Count).Select(_ => random.NextDouble()));
        foreach (var (name, values) in space.Axes.Select((axis, k) => ($"x{k}", axis.AsEnumerable())).Concat(more))
        {
            builder.Add(name, values);
        }

        return builder.Build(coordinates: new([.. space.Axes.Select((_, k) => $"x{k}")]));
    }

    /// <summary>
    /// Log-normal probabilities that sum to a total, capped at 1, with a zero in every eleventh place.
    /// </summary>
    public static double[] Skewed(int count, double total)
    {
        var random = new RandomSource(count, "sizes");
        double[] sizes =
        [
            .. Enumerable.Range(0, count).Select(unit => unit % 11 == 10 ? 0 : Math.Exp(1.5 * random.NextGaussian())),
        ];
        var (low, high) = (0.0, 1e6);
        for (var step = 0; step < 100; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = sizes.Sum(size => Math.Min(1, middle * size)) < total ? (middle, high) : (low, middle);
        }

        return [.. sizes.Select(size => Math.Min(1, high * size))];
    }

    public static ISampler Sampler(string design, Frame frame) =>
        Bundled.Sampler($"{{type: {design}, {Given}}}", frame, null);

    /// <summary>
    /// A design some of whose options are objects of the test's own, as a third party's components would be.
    /// </summary>
    public static IDesign With(string design, params (string Option, object Value)[] options)
    {
        var bundled = Bundled.Create<IDesign>($"{{type: {design}, {Given}}}");
        var bound = bundled
            .GetType()
            .GetFields(System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic)
            .Single()
            .GetValue(bundled);
        var copy = bound.GetType().GetMethod("<Clone>$").Invoke(bound, null);
        Array.ForEach(options, option => copy.GetType().GetProperty(option.Option).SetValue(copy, option.Value));
        return (IDesign)Activator.CreateInstance(bundled.GetType(), copy);
    }

    public static List<Sample> Draws(this ISampler sampler, int count) =>
        [.. Enumerable.Range(0, count).Select(index => sampler.Draw(new(1, "test", index)))];

    public static double MeanBalance(this List<Sample> samples, Frame frame, ImmutableArray<double> probabilities)
    {
        var balance = new VoronoiBalance(frame.Space, probabilities);
        return samples.Average(sample => balance.Of(sample.Units.AsSpan()));
    }

    /// <summary>
    /// Asserts that each unit's count is within 4.5 standard errors of its expectation, plus 2 for the skew of small
    /// counts.
    /// </summary>
    public static void AssertFrequencies(this List<Sample> samples, IReadOnlyList<double> probabilities)
    {
        var counts = samples.SelectMany(sample => sample.Units).CountBy(unit => unit).ToDictionary();
        foreach (var (unit, p) in probabilities.Index())
        {
            var allowed = p is 0 or 1 ? 0 : (4.5 * Math.Sqrt(samples.Count * p * (1 - p))) + 2;
            Assert.True(
                Math.Abs(counts.GetValueOrDefault(unit) - (samples.Count * p)) <= allowed,
                $"Unit {unit}: {counts.GetValueOrDefault(unit)} of {samples.Count} at {p}."
            );
        }
    }
}

/// <summary>The frame's own distances, with nothing to index.</summary>
internal sealed class OpaqueDistance : IDistance
{
    public Space Prepare(Frame frame) => new OpaqueSpace(frame.Space);
}
