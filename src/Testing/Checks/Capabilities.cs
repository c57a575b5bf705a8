namespace Sampling.Testing;

/// <summary>Tells which of the capabilities that an object offers no check has tested.</summary>
internal static class Capabilities
{
    private static readonly Type[] Tested =
    [
        typeof(ICapable),
        typeof(ISampler),
        typeof(IInclusionProbabilities),
        typeof(IJointProbabilities),
        typeof(IIndependentInclusions),
        typeof(IExchangeableInclusions),
        typeof(ISelectionCounts),
        typeof(IEnumerableSupport),
        typeof(IBatchSampler),
        typeof(IPreparedEstimator),
        typeof(ILinearEstimator),
        typeof(IAffineEstimator),
        typeof(IFixedWeights),
        typeof(IPreparedVariance),
        typeof(ICorrelation),
        typeof(IStationaryCorrelation),
        typeof(IMarkovCorrelation),
        typeof(IBlockCorrelation),
    ];

    private static readonly Type[] Untested =
    [
        .. typeof(ICapable)
            .Assembly.GetExportedTypes()
            .Where(type => type is { IsInterface: true, IsGenericType: false })
            .Where(type => !type.IsDefined(typeof(ComponentKindAttribute), inherit: false))
            .Except(Tested),
    ];

    public static void TrustTheRest(object prepared, Findings findings)
    {
        var ask = typeof(ICapable).GetMethod(nameof(ICapable.As))!;
        bool Offers(Type capability) =>
            prepared is ICapable
                ? ask.MakeGenericMethod(capability).Invoke(prepared, null) is not null
                : capability.IsInstanceOfType(prepared);

        // The probability of a sample is held to the list of samples, where there is one.
        bool IsTestedThroughList(Type capability) =>
            capability == typeof(ISampleProbability) && Offers(typeof(IEnumerableSupport));

        foreach (var capability in Untested.Where(type => Offers(type) && !IsTestedThroughList(type)))
        {
            findings.Trust($"the capability {capability.Name}");
        }
    }
}
