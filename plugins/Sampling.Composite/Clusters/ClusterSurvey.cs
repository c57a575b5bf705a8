namespace Sampling.Composite;

/// <summary>What one pass over all the clusters finds out about the designs within them.</summary>
internal sealed class ClusterSurvey
{
    private readonly double[] _counts;

    // The same array until some unit is found that can be drawn twice.
    private double[] _probabilities;

    public ClusterSurvey(Stages stages)
    {
        var first = stages.First;
        _counts = new double[stages.Clusters.UnitCount];
        _probabilities = _counts;
        HasCounts = first.Counts is not null;
        HasProbabilities = first.Probabilities is not null;
        for (var cluster = 0; cluster < stages.Clusters.Count; cluster++)
        {
            // A cluster that is never drawn needs no design, and may well suit none.
            if (first.Counts?[cluster] == 0)
            {
                continue;
            }

            var plain = stages.Within(cluster, extra: false);
            var extra = stages.Take.Extras > 0 ? stages.Within(cluster, extra: true) : plain;
            Note(plain, 0);
            Note(extra, stages.Take.Extras > 0 ? 1 : 0);
            Compose(stages, cluster, plain, extra);
        }
    }

    public int Depth { get; private set; }

    /// <summary>The plain sample sizes that occur within clusters, with null for a random one.</summary>
    public HashSet<int?> Sizes { get; } = [];

    public bool MayBeEmpty { get; private set; }

    public bool WithReplacement { get; private set; }

    public bool UsesPermanentNumbers { get; private set; }

    public bool AreExact { get; private set; } = true;

    public bool HasJointProbabilities { get; private set; } = true;

    public bool AllPairsPossible { get; private set; } = true;

    /// <summary>Whether some cluster's sample has just one random unit.</summary>
    public bool HasLoneUnits { get; private set; }

    public double LargestSupport { get; private set; } = 1;

    public string? Estimator { get; private set; }

    public ImmutableArray<double> Counts => HasCounts ? _counts.Freeze() : default;

    public ImmutableArray<double> Probabilities => HasProbabilities ? _probabilities.Freeze() : default;

    private bool HasCounts { get; set; }

    private bool HasProbabilities { get; set; }

    private void Note(Part part, int extra)
    {
        var traits = part.Sampler.Traits;
        var joint = part.Sampler.As<IJointProbabilities>();
        Depth = Math.Max(Depth, part.Depth);
        Sizes.Add(traits.FixedSize - extra);
        MayBeEmpty |= part.MayBeEmpty;
        WithReplacement |= traits.WithReplacement;
        UsesPermanentNumbers |= traits.UsesPermanentNumbers;
        AreExact &= part.IsExact;
        HasCounts &= part.Counts is not null;
        HasProbabilities &= part.Probabilities is not null;
        HasJointProbabilities &= joint is not null;
        AllPairsPossible &= joint is { AllPairsPossible: true };
        HasLoneUnits |= part.IsLonely;
        LargestSupport = Math.Max(LargestSupport, part.Sampler.As<IEnumerableSupport>()?.SupportSize ?? double.NaN);
        Estimator ??= part.ModelEstimator;
    }

    private void Compose(Stages stages, int cluster, Part plain, Part extra)
    {
        var units = stages.Clusters.Units[cluster];
        for (var place = 0; place < units.Length && HasCounts; place++)
        {
            _counts[units[place]] =
                stages.First.Counts!.Value[cluster]
                * stages.Mean(plain.Counts!.Value[place], extra.Counts!.Value[place]);
        }

        // A unit of a cluster that is drawn twice has two chances, so the law of the cluster's count must be known.
        var repeated = stages.First.Sampler.Traits.WithReplacement && stages.Subsampled;
        HasProbabilities &= !repeated || (HasProbabilities && IsBinomial(stages.First, cluster));
        if (!HasProbabilities)
        {
            return;
        }

        ImmutableArray<double> few = plain.Probabilities!.Value,
            more = extra.Probabilities!.Value;
        var chance = stages.First.Probabilities!.Value[cluster];
        var draws = stages.First.Sampler.Traits.FixedSize ?? 0;
        var extras = stages.Take.Extras;
        var share = stages.First.Counts!.Value[cluster] / draws;
        for (var place = 0; place < units.Length; place++)
        {
            var probability = repeated
                ? 1 - (Math.Pow(1 - (share * few[place]), draws - extras) * Math.Pow(1 - (share * more[place]), extras))
                : chance * stages.Mean(few[place], more[place]);
            if (_probabilities == _counts && probability != _counts[units[place]])
            {
                _probabilities = [.. _counts];
            }

            _probabilities[units[place]] = probability;
        }
    }

    private static bool IsBinomial(Part first, int cluster) =>
        first.Sampler.Traits.FixedSize is { } draws
        && Math.Abs(
            1 - Math.Pow(1 - (first.Counts!.Value[cluster] / draws), draws) - first.Probabilities!.Value[cluster]
        ) < 1e-12;
}
