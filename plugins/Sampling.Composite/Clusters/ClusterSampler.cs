namespace Sampling.Composite;

/// <summary>
/// Draws clusters, and then within each drawn cluster independently, once for each time that it was drawn.
/// </summary>
internal sealed class ClusterSampler : CompositeSampler
{
    private readonly Stages _stages;
    private readonly bool _clusterMayBeEmpty;

    public ClusterSampler(Stages stages, IComponentFactory components)
        : base(components)
    {
        var first = stages.First.Sampler;
        var within = new ClusterSurvey(stages);
        _stages = stages;
        _clusterMayBeEmpty = within.MayBeEmpty;
        MayBeEmpty = stages.First.MayBeEmpty || within.MayBeEmpty;
        InclusionProbabilities = within.Probabilities;
        ExpectedCounts = within.Counts;
        Depth = stages.First.Depth + (stages.Subsampled ? within.Depth : 0);
        Traits = new()
        {
            FixedSize = FixedSizeOf(stages, within),
            WithReplacement = first.Traits.WithReplacement || within.WithReplacement,
            UsesPermanentNumbers = first.Traits.UsesPermanentNumbers || within.UsesPermanentNumbers,
            Estimator = stages.First.ModelEstimator ?? within.Estimator,
            Variance = ExpectedCounts.IsDefault ? null : DefaultVariance(within),
        };
        AreExact = stages.First.IsExact && within.AreExact;
        HasJointProbabilities =
            !InclusionProbabilities.IsDefault
            && within.HasJointProbabilities
            && first.As<IJointProbabilities>() is not null
            && !(first.Traits.WithReplacement && stages.Subsampled);
        AllPairsPossible =
            HasJointProbabilities && within.AllPairsPossible && first.As<IJointProbabilities>()!.AllPairsPossible;
        SupportSize = SupportBound(stages, within);
        var clusterColumns = first.As<IInclusionProbabilities>()?.ProbabilityColumns ?? [];
        ProbabilityColumns = [.. clusterColumns.Select(column => ByUnit(stages, column))];
    }

    public override SamplerTraits Traits { get; }

    public override int Depth { get; }

    public override bool IsLonely => _stages.First.IsLonely;

    protected override bool HasStrata => _stages.First.Sampler.As<IStrata>() is not null;

    // Where clusters are themselves drawn in groups: the number of units in each group, by its first cluster.
    private Dictionary<int, int> UnitsOfPrimaries =>
        field ??= Enumerable
            .Range(0, _stages.Clusters.Count)
            .GroupBy(cluster => _stages.First.PrimaryUnitOf(cluster).First)
            .ToDictionary(group => group.Key, group => group.Sum(cluster => _stages.Clusters.Units[cluster].Length));

    public override string StratumOf(int unit) =>
        _stages.First.Sampler.As<IStrata>()!.StratumOf(_stages.Clusters.GroupOf(unit));

    public override PrimaryUnit PrimaryUnitOf(int unit)
    {
        var groups = _stages.Clusters;
        var cluster = groups.GroupOf(unit);
        var outer = _stages.First.PrimaryUnitOf(cluster);

        // The strata of the first stage and those within each certainty cluster all get numbers of their own.
        var radix = groups.Count + 1L;
        if (outer.IsCertain)
        {
            var inner = _stages.Within(cluster, extra: false).PrimaryUnitOf(groups.PlaceOf(unit));
            return inner with
            {
                Stratum = unchecked((inner.Stratum * radix) + cluster + 1),
                First = groups.Units[cluster][inner.First],
            };
        }

        var size = outer.Size == 1 ? groups.Units[cluster].Length : UnitsOfPrimaries[outer.First];
        return outer with
        {
            Stratum = unchecked(outer.Stratum * radix),
            First = groups.Units[outer.First][0],
            Size = size,
        };
    }

    // With replacement, the rows of one cluster may come from any number of its draws.
    public override string? Flaw(Sample sample)
    {
        if (_stages.First.Sampler.Traits.WithReplacement)
        {
            return null;
        }

        var groups = _stages.Clusters;
        var places = sample.Units.ToLookup(groups.GroupOf, groups.PlaceOf);
        if (!_clusterMayBeEmpty && _stages.First.Flaw(places.Select(cluster => cluster.Key)) is not null)
        {
            return $"the design does not draw these {places.Count} clusters";
        }

        foreach (var cluster in places)
        {
            var flaw = _stages.Within(cluster.Key, extra: false).Flaw(cluster);
            if (flaw is not null && _stages.Within(cluster.Key, extra: true).Flaw(cluster) is not null)
            {
                return $"in cluster '{groups.Labels[cluster.Key]}' {flaw}";
            }
        }

        return null;
    }

    public override Sample Draw(RandomSource random)
    {
        var clusters = _stages.First.Sampler.Draw(random.Fork());
        var extras = _stages.DrawExtras(clusters.Count, random);
        Part[] parts = [.. clusters.Units.Select((cluster, draw) => _stages.Within(cluster, extras[draw]))];
        return Join(clusters, parts, Array.ConvertAll(parts, part => part.Sampler.Draw(random.Fork())));
    }

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        from clusters in _stages.First.Sampler.As<IEnumerableSupport>()!.Support()
        let parts = clusters.Sample.Units.Select(cluster => _stages.Within(cluster, extra: false)).ToArray()
        from within in Combinations([.. parts.Select(part => part.Sampler)])
        select (Join(clusters.Sample, parts, within.Samples), clusters.Probability * within.Probability);

    public override double JointProbability(int first, int second)
    {
        var groups = _stages.Clusters;
        var a = groups.GroupOf(first);
        var b = groups.GroupOf(second);
        var together = _stages.First.Sampler.As<IJointProbabilities>()!.JointProbability(a, b);
        if (together == 0 || !_stages.Subsampled)
        {
            return together;
        }

        if (a == b)
        {
            double Joint(bool extra) =>
                _stages
                    .Within(a, extra)
                    .Sampler.As<IJointProbabilities>()!
                    .JointProbability(groups.PlaceOf(first), groups.PlaceOf(second));
            return together * _stages.Mean(Joint(false), Joint(true));
        }

        var separately =
            InclusionProbabilities[first]
            / _stages.First.Probabilities!.Value[a]
            * (InclusionProbabilities[second] / _stages.First.Probabilities!.Value[b]);
        double Gain(int cluster, int unit) =>
            _stages.Within(cluster, true).Probabilities!.Value[groups.PlaceOf(unit)]
            - _stages.Within(cluster, false).Probabilities!.Value[groups.PlaceOf(unit)];
        return together
            * (
                _stages.CovarianceOfExtras == 0
                    ? separately
                    : separately + (_stages.CovarianceOfExtras * (Gain(a, first) * Gain(b, second)))
            );
    }

    public override IPreparedVariance PrepareVariance(VariancePlan plan, EstimationContext context) =>
        new SumOverStages(_stages, _clusterMayBeEmpty, plan, context);

    private Sample Join(Sample clusters, Part[] parts, Sample[] samples)
    {
        var groups = _stages.Clusters;
        var above = _stages.First.Depth;
        var joined = new JoinedSample([
            .. samples.Select((sample, draw) => (groups.Units[clusters.Units[draw]], sample)),
        ]);
        foreach (var stage in Enumerable.Range(1, Depth))
        {
            joined.AddStage(stage, (kind, draw, row) =>
            {
                if (stage <= above)
                {
                    return StageColumns.Cell(_stages.First, clusters, stage, kind, draw);
                }

                var cell = StageColumns.Cell(parts[draw], samples[draw], stage - above, kind, row);
                return stage == above + 1 && kind == StageColumns.Stratum
                    ? StageColumns.Nest(groups.Labels[clusters.Units[draw]], cell)
                    : cell;
            });
        }

        foreach (var own in clusters.Columns.Where(column => !StageColumns.IsStructural(column.Name)))
        {
            joined.Add(
                StageColumns.Parse(own.Name).Stage > 0 ? own.Name : StageColumns.Name(above, own.Name),
                (draw, _) => own[draw],
                own.IsNumeric
            );
        }

        return joined.Build(above);
    }

    private static int? FixedSizeOf(Stages stages, ClusterSurvey within)
    {
        var sizesAreKnown = within.Sizes.Count == 1 && (stages.Take.Extras == 0 || stages.CountsExtras);
        if (!sizesAreKnown)
        {
            return null;
        }

        return (stages.First.Sampler.Traits.FixedSize * within.Sizes.Single()) + stages.Take.Extras;
    }

    // One unit says nothing of the variance within its cluster, and the with-replacement form does without that.
    private static string DefaultVariance(ClusterSurvey within) =>
        within.HasLoneUnits ? StandardIds.GeneralVariance : MultistageVariance.Id;

    // At most this many samples are possible; NaN if they cannot be listed.
    private static double SupportBound(Stages stages, ClusterSurvey within)
    {
        if (stages.Take.Extras > 0)
        {
            return double.NaN;
        }

        var first = stages.First.Sampler;
        var clusterSamples = first.As<IEnumerableSupport>()?.SupportSize ?? double.NaN;
        return clusterSamples * Math.Pow(within.LargestSupport, first.Traits.FixedSize ?? stages.Clusters.Count);
    }

    // Gives each unit the value of its cluster.
    private static OutputColumn ByUnit(Stages stages, OutputColumn byCluster) =>
        OutputColumn.Text(
            StageColumns.Name(stages.First.Depth, byCluster.Name),
            stages.Clusters.UnitCount,
            unit => byCluster[stages.Clusters.GroupOf(unit)],
            byCluster.IsNumeric
        );
}
