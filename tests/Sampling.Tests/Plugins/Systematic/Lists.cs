using Sampling.Engine;
using Sampling.Engine.Core.Results;

namespace Sampling.Tests.Plugins.Systematic;

/// <summary>Prepares the systematic methods on a bare list.</summary>
internal static class Lists
{
    public static Frame Of(int count) => new FrameBuilder(count).Build();

    public static ISampler Prepare(string design, int count, int size, IDiagnostics diagnostics = null) =>
        Bundled
            .Create<IDesign>(design)
            .Prepare(new(Of(count), size) { Diagnostics = diagnostics ?? IDiagnostics.None });

    /// <summary>The design at every N and n up to a limit at which it applies and has few samples.</summary>
    public static List<(int Count, int Size, ISampler Sampler)> SmallCases(string design, int mostUnits)
    {
        var component = Bundled.Create<IDesign>(design);
        List<(int, int, ISampler)> cases = [];
        for (var count = 1; count <= mostUnits; count++)
        {
            for (var size = 1; size <= count; size++)
            {
                try
                {
                    if (
                        component.Prepare(new(Of(count), size)) is var sampler
                        && sampler.As<IEnumerableSupport>().SupportSize <= 1000
                    )
                    {
                        cases.Add((count, size, sampler));
                    }
                }
                catch (NotApplicableException)
                {
                    // The sizes that a design refuses have tests of their own.
                }
            }
        }

        Assert.True(cases.Count >= 4, $"{design} applies to only {cases.Count} small cases.");
        return cases;
    }

    /// <summary>The distinct samples, numbered from 1 as in the literature, in sorted order.</summary>
    public static string[] Samples(this ISampler sampler) =>
        [.. sampler.As<IEnumerableSupport>().Support().Select(entry => Name(entry.Sample)).Distinct().Order()];

    public static string Name(Sample sample) => string.Join(' ', sample.Units.Select(unit => unit + 1));

    public static double Expect(this ISampler sampler, Func<Sample, double> value) =>
        sampler.As<IEnumerableSupport>().Support().Sum(entry => entry.Probability * value(entry.Sample));

    public static ImmutableArray<double> Noise(int count, int seed)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, count).Select(unit => 5 + unit + (4 * random.NextGaussian()))];
    }

    public static (IPreparedEstimator Estimator, IPreparedVariance Variance) Methods(
        this ISampler sampler,
        int count,
        string estimator = null,
        string variance = null
    )
    {
        var context = new EstimationContext(Of(count), sampler);
        var prepared = Bundled.Create<IEstimator>(estimator ?? sampler.DefaultEstimator()).Prepare(context);
        return (
            prepared,
            Bundled
                .Create<IVarianceEstimator>(variance ?? prepared.Variance ?? sampler.DefaultVariance())
                .Prepare(context with { Estimator = prepared })
        );
    }
}

internal sealed class Heard : List<string>, IDiagnostics
{
    public void Warn(string message) => Add(message);

    public void Record(string name, object value) { }
}
