namespace Sampling.Unequal;

/// <summary>
/// A sampler without replacement that takes the certainty units, and draws the rest among the open ones.
/// </summary>
internal abstract class TargetSampler(Targets targets) : ISampler, IInclusionProbabilities
{
    protected const string HighEntropy = "high-entropy";

    public SamplerTraits Traits =>
        field ??= new()
        {
            FixedSize = targets.Size,
            Estimator = targets.Rule.Estimator,
            Variance = Variance,
            Enlargement = FollowsOrder ? Enlargement.None : Enlargement.AtRandom,
            UsesPermanentNumbers = UsesPermanentNumbers,
        };

    public ImmutableArray<double> InclusionProbabilities => targets.Probabilities;

    public IReadOnlyList<OutputColumn> ProbabilityColumns => targets.Rule.Columns;

    public virtual bool AreExact => true;

    protected Targets Targets => targets;

    protected virtual string? Variance => HighEntropy;

    protected virtual bool UsesPermanentNumbers => false;

    /// <summary>Whether the sample is spread along the list.</summary>
    protected virtual bool FollowsOrder => false;

    public Sample Draw(RandomSource random)
    {
        List<int> places = new(targets.Size is null ? 0 : targets.OpenSize + 1);
        if (targets.Open.Length > 0)
        {
            DrawOpen(random, places);
        }

        return targets.SampleOf(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(places));
    }

    /// <summary>Adds the places of the chosen open units to an empty list.</summary>
    protected abstract void DrawOpen(RandomSource random, List<int> places);
}

/// <summary>A <see cref="TargetSampler"/> that knows the joint probabilities of its open units.</summary>
internal abstract class JointTargetSampler(Targets targets) : TargetSampler(targets), IJointProbabilities
{
    private readonly Lazy<int[]> _places = new(targets.Places);

    public abstract bool AllPairsPossible { get; }

    public double JointProbability(int first, int second)
    {
        var probabilities = Targets.Probabilities;
        int a = _places.Value[first],
            b = _places.Value[second];
        if (first == second)
        {
            return probabilities[first];
        }

        var oneIsDecided = a < 0 || b < 0;
        return oneIsDecided ? probabilities[first] * probabilities[second] : OpenJoint(a, b);
    }

    protected abstract double OpenJoint(int first, int second);
}
