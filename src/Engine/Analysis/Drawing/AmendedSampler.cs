namespace Sampling.Engine.Analysis.Drawing;

/// <summary>One outcome of a selection, without the design's columns.</summary>
/// <param name="Kept">The units of an earlier sample, which may not be moved.</param>
/// <param name="Added">The other units.</param>
/// <param name="Reserve">The reserve units, in their order of use.</param>
internal sealed record Draft(int[] Kept, int[] Added, int[] Reserve)
{
    public int[] Units => [.. Kept, .. Added];

    /// <summary>Some outcomes of a whole selection, earlier samples included. They are exchangeable.</summary>
    public static IReadOnlyList<Draft> Simulate(ISampler sampler, RandomSource random)
    {
        if (sampler.As<AmendedSampler>() is { } amended)
        {
            return amended.Simulate(random);
        }

        var sample = sampler.Draw(random);
        return [new([], [.. sample.Units], [.. sample.Reserve])];
    }
}

/// <summary>A design's sampler with a step after it. It offers what the design does, but for its list of samples.</summary>
internal abstract class AmendedSampler(ISampler inner) : ISampler
{
    public ISampler Inner => inner;

    public virtual SamplerTraits Traits => inner.Traits;

    /// <summary>The units of an earlier sample that every draw holds.</summary>
    public virtual ImmutableArray<int> Kept => inner.As<AmendedSampler>()?.Kept ?? [];

    /// <summary>Whether the chances of pairs of units are still the design's.</summary>
    protected virtual bool KeepsPairs => true;

    public abstract Sample Draw(RandomSource random);

    public virtual IReadOnlyList<Draft> Simulate(RandomSource random) => Draft.Simulate(inner, random);

    public virtual T? As<T>()
        where T : class
    {
        var capability = typeof(T);
        var isOfSamples =
            capability == typeof(IEnumerableSupport)
            || capability == typeof(ISampleProbability)
            || capability == typeof(IBatchSampler)
            || capability == typeof(IIntraclassAnalysis);
        var isOfPairs = capability.IsInterface && capability.IsAssignableTo(typeof(IJointProbabilities));
        return isOfSamples || (isOfPairs && !KeepsPairs) ? null : this as T ?? inner.As<T>();
    }
}
