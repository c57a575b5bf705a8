namespace Sampling.Composite;

/// <summary>A sampler made of parts, which has a capability only where its parts do.</summary>
internal abstract class CompositeSampler(IComponentFactory components)
    : ISampler,
        IInclusionProbabilities,
        ISelectionCounts,
        IJointProbabilities,
        IEnumerableSupport,
        IStrata,
        IPrimaryUnits,
        ISampleCheck,
        IComposedVariance
{
    public abstract SamplerTraits Traits { get; }

    /// <summary>The number of stages of selection.</summary>
    public abstract int Depth { get; }

    /// <summary>False if every sample is known to hold a unit.</summary>
    public bool MayBeEmpty { get; protected init; }

    /// <summary>
    /// Whether the first stage is one draw, beside any certainty units. Strata within say so for themselves.
    /// </summary>
    public virtual bool IsLonely => false;

    public ImmutableArray<double> InclusionProbabilities { get; protected init; }

    public ImmutableArray<double> ExpectedCounts { get; protected init; }

    public bool AreExact { get; protected init; }

    public bool AllPairsPossible { get; protected init; }

    /// <summary>NaN if the support cannot be listed.</summary>
    public double SupportSize { get; protected init; }

    public IReadOnlyList<OutputColumn> ProbabilityColumns { get; protected init; } = [];

    protected bool HasJointProbabilities { get; init; }

    /// <summary>The account of strata that were cut or sized for a goal, if they were.</summary>
    protected BuiltStrata? Built { get; init; }

    protected virtual bool HasStrata => true;

    public T? As<T>()
        where T : class
    {
        var capability = typeof(T);
        var lacks =
            (capability == typeof(IInclusionProbabilities) && InclusionProbabilities.IsDefault)
            || (capability == typeof(ISelectionCounts) && (ExpectedCounts.IsDefault || !Traits.WithReplacement))
            || (capability == typeof(IJointProbabilities) && !HasJointProbabilities)
            || (capability == typeof(IPrimaryUnits) && ExpectedCounts.IsDefault)
            || (capability == typeof(IStrata) && !HasStrata)
            || (capability == typeof(IEnumerableSupport) && double.IsNaN(SupportSize));
        return lacks ? null : this as T ?? Built as T;
    }

    public abstract Sample Draw(RandomSource random);

    public abstract string StratumOf(int unit);

    public abstract PrimaryUnit PrimaryUnitOf(int unit);

    public string DrawOf(Sample sample, int row) => sample.Column(StageColumns.Name(1, StageColumns.Unit))?[row] ?? "";

    public abstract string? Flaw(Sample sample);

    public abstract double JointProbability(int first, int second);

    public virtual double ExpectedProduct(int first, int second) => double.NaN;

    public abstract IEnumerable<(Sample Sample, double Probability)> Support();

    public IPreparedVariance Compose(IVarianceEstimator firstStage, EstimationContext context) =>
        PrepareVariance(new(components, firstStage, null, LonelyRemedy.Refuse), context);

    public abstract IPreparedVariance PrepareVariance(VariancePlan plan, EstimationContext context);

    /// <summary>Every way to take one sample from each of some independent samplers, with its probability.</summary>
    protected static IEnumerable<(Sample[] Samples, double Probability)> Combinations(IReadOnlyList<ISampler> samplers)
    {
        var supports = samplers.Select(sampler => sampler.As<IEnumerableSupport>()!.Support().ToList()).ToList();
        var choices = new int[supports.Count];
        while (true)
        {
            var chosen = supports.Select((support, part) => support[choices[part]]).ToList();
            yield return (
                [.. chosen.Select(choice => choice.Sample)],
                chosen.Aggregate(1.0, (product, choice) => product * choice.Probability)
            );
            var turning = 0;
            for (; turning < choices.Length && ++choices[turning] == supports[turning].Count; turning++)
            {
                choices[turning] = 0;
            }

            if (turning == choices.Length)
            {
                yield break;
            }
        }
    }
}
