namespace Sampling.Systematic;

/// <summary>
/// What the samplers of this family share: a fixed size, closed forms for joint probabilities, and a support that can
/// be listed.
/// </summary>
internal abstract class SystematicSampler(int count, int size)
    : ISampler,
        IInclusionProbabilities,
        IJointProbabilities,
        IEnumerableSupport
{
    private ImmutableArray<double> _probabilities;

    /// <summary>The number of units, N.</summary>
    public int Count { get; } = count;

    /// <summary>The sample size, n.</summary>
    public int Size { get; } = size;

    public virtual SamplerTraits Traits => new() { FixedSize = Size, Variance = SuccessiveDifferences.Id };

    public ImmutableArray<double> InclusionProbabilities
    {
        get
        {
            if (_probabilities.IsDefault)
            {
                var values = new double[Count];
                for (var unit = 0; unit < values.Length; unit++)
                {
                    values[unit] = Probability(unit);
                }

                ImmutableInterlocked.InterlockedInitialize(ref _probabilities, values.Freeze());
            }

            return _probabilities;
        }
    }

    public abstract bool AllPairsPossible { get; }

    public abstract double SupportSize { get; }

    public virtual T? As<T>()
        where T : class => this as T;

    public virtual double Probability(int unit) => (double)Size / Count;

    public double JointProbability(int first, int second) =>
        first == second ? Probability(first) : Together(first, second);

    public abstract Sample Draw(RandomSource random);

    public abstract IEnumerable<(Sample Sample, double Probability)> Support();

    public static void WarnOfNoUnbiasedVariance(DesignContext context) =>
        context.Diagnostics.Warn(
            "some pairs of units can never be drawn together (their joint inclusion probability is zero), "
                + "so no variance estimator is unbiased "
                + "and standard errors rest on an assumption about the list. "
                + "The design 'multiple-start' has an unbiased one."
        );

    /// <summary>Tells the user if no variance estimator can be unbiased, and returns this sampler.</summary>
    public ISampler WarnIfNoUnbiasedVariance(DesignContext context)
    {
        if (!AllPairsPossible)
        {
            WarnOfNoUnbiasedVariance(context);
        }

        return this;
    }

    /// <summary>The joint probability of two different units.</summary>
    protected abstract double Together(int first, int second);
}
