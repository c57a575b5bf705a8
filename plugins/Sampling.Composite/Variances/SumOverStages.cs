namespace Sampling.Composite;

/// <summary>
/// The first stage's formula applied to the estimated cluster totals, plus the share of each cluster's own variance
/// that it misses.
/// </summary>
/// <remarks>
/// Unbiased whenever each stage's estimator is (Rao 1975). The degrees of freedom are those of the first stage and of
/// the certainty clusters.
/// </remarks>
internal sealed class SumOverStages : IPreparedVariance, IStageVariance, IQuadraticVariance
{
    private readonly Stages _stages;
    private readonly VariancePlan _later;
    private readonly EstimationContext _context;
    private readonly IPreparedVariance? _between;
    private readonly Lazy<WithinCluster>?[]? _kept;
    private readonly Lazy<bool> _isUnbiased;

    public SumOverStages(Stages stages, bool clusterMayBeEmpty, VariancePlan plan, EstimationContext context)
    {
        context.RequireExpectedCounts();
        _stages = stages;
        _later = plan.Later;
        _context = context;
        _between = plan.Prepare(stages.First, context);
        _kept = stages.Clusters.Count <= Stages.MostKept ? new Lazy<WithinCluster>?[2 * stages.Clusters.Count] : null;

        bool IsUnbiasedWithin(int cluster) =>
            stages.First.Counts!.Value[cluster] == 0
            || Share(cluster) == 0
            || (Within(cluster, extra: false).Variance?.IsDesignUnbiased ?? true);

        // A cluster whose random-sized sample comes out empty leaves no trace, so the first stage misses its zero.
        _isUnbiased = new(() =>
            !clusterMayBeEmpty
            && stages.Take.Extras == 0
            && (_between?.IsDesignUnbiased ?? true)
            && Enumerable.Range(0, stages.Clusters.Count).All(IsUnbiasedWithin)
        );
    }

    public bool IsDesignUnbiased => _isUnbiased.Value;

    public double LaterStageShare(int unit)
    {
        var cluster = _stages.Clusters.GroupOf(unit);
        var (part, variance) = Within(cluster, false);
        return Share(cluster) * VariancePlan.LaterStageShare(variance, part, _stages.Clusters.PlaceOf(unit));
    }

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        VariancePlan.RequireContributions(sample, estimate);
        var draws = Draws(sample);
        var totals = new double[draws.Count];
        var (errors, freedom) = (new List<StratumError>(), 0.0);
        for (var draw = 0; draw < totals.Length; draw++)
        {
            var (cluster, rows) = draws[draw];
            var extra = _stages.Take.Extras > 0 && rows.Count > _stages.Take.Size;
            var terms = Terms(cluster, extra, sample, rows, estimate);
            totals[draw] = terms.Sum();
            var share = _stages.Subsampled ? Share(cluster) : 0;
            if (share > 0 && Within(cluster, extra) is (var part, { } within))
            {
                // Scaling the terms by the root of the share scales their variance by the share.
                ImmutableArray<double> scaled = [.. terms.Select(term => term * Math.Sqrt(share))];
                var inner = JoinedSample.PartOf(sample, rows, _stages.Clusters, part, _stages.First.Depth);
                var own = PartEstimate.Of(estimate, scaled, place => [rows[place]], Math.Sqrt(share));
                errors.Add(StratumError.Of(_stages.Clusters.Labels[cluster], part, within, inner, own));
                freedom += share >= 1 ? errors[^1].Estimate.DegreesOfFreedom : 0;
            }
        }

        var variance =
            errors.Count == 0
                ? 0
                : new LonelyStrata(_later.Lonely, _context.Diagnostics, areClusters: true).Sum(errors).Variance;
        if (_between is not null)
        {
            var between = Between(sample, draws, PartEstimate.Of(estimate, totals.Freeze(), draw => draws[draw].Rows));
            variance += between.Variance;
            freedom += between.DegreesOfFreedom;
        }

        if (!(freedom > 0))
        {
            freedom = errors.Count > 0 ? 1 : double.PositiveInfinity;
        }

        return new(variance + VarianceOfExtras(totals), freedom);
    }

    public bool TryAddSquares(Sample sample, SquareSum squares)
    {
        var draws = Draws(sample);
        bool TryAddWithin(int cluster, List<int> rows) =>
            !(_stages.Subsampled && Share(cluster) > 0)
            || Within(cluster, extra: false) is not (var part, { } within)
            || (
                within is IQuadraticVariance quadratic
                && quadratic.TryAddSquares(
                    JoinedSample.PartOf(sample, rows, _stages.Clusters, part, _stages.First.Depth),
                    squares.OfRows(rows, Share(cluster))
                )
            );

        bool TryAddBetween() =>
            _between is IQuadraticVariance quadratic
            && quadratic.TryAddSquares(SampleOfClusters(sample, draws), squares.OfGroups(draw => draws[draw].Rows));

        return _stages.Take.Extras == 0
            && draws.TrueForAll(draw => TryAddWithin(draw.Cluster, draw.Rows))
            && (_between is null || TryAddBetween());
    }

    private double Share(int cluster) => VariancePlan.LaterStageShare(_between, _stages.First, cluster);

    private WithinCluster Within(int cluster, bool extra)
    {
        WithinCluster Prepare()
        {
            var part = _stages.Within(cluster, extra);
            return new(part, Share(cluster) > 0 ? _later.Prepare(part, _context) : null);
        }

        if (_kept is null)
        {
            return Prepare();
        }

        var slot = (2 * cluster) + (extra ? 1 : 0);
        var kept = _kept[slot] ??= new(Prepare);
        return kept.Value;
    }

    /// <summary>The rows of each draw of a cluster, in the order of the clusters.</summary>
    private List<(int Cluster, List<int> Rows)> Draws(Sample sample)
    {
        var drawOf = DrawLabels(sample);
        return
        [
            .. Enumerable
                .Range(0, sample.Count)
                .GroupBy(row => (Cluster: _stages.Clusters.GroupOf(sample.Units[row]), Draw: drawOf(row)))
                .OrderBy(draw => draw.Key.Cluster)
                .Select(draw => (draw.Key.Cluster, draw.ToList())),
        ];
    }

    // Gives each row a label that tells the draws of one cluster apart.
    private Func<int, string> DrawLabels(Sample sample)
    {
        if (!_stages.First.Sampler.Traits.WithReplacement)
        {
            return _ => "";
        }

        if (!_stages.Subsampled)
        {
            return row => $"{StageColumns.Occurrence(sample, row)}";
        }

        List<OutputColumn> labels = [];
        for (var stage = 1; stage <= _stages.First.Depth; stage++)
        {
            var name = StageColumns.Name(stage, StageColumns.Unit);
            labels.Add(
                sample.Column(name)
                    ?? throw new InputException(
                        $"clusters are drawn with replacement, so the sample needs the column '{name}' to tell "
                            + "which draw each row came from."
                    )
            );
        }

        return row => string.Join('\n', labels.Select(column => column[row]));
    }

    // The weights average over whether a cluster takes the extra unit. Left so, that coin would pass for a difference
    // between clusters, although the extra units of some clusters make up for the plain size of the others.
    private ImmutableArray<double> Terms(int cluster, bool extra, Sample sample, List<int> rows, PointEstimate estimate)
    {
        if (_stages.Take.Extras == 0)
        {
            return [.. rows.Select(row => estimate.Contributions[row])];
        }

        ImmutableArray<double> few = _stages.Within(cluster, false).Counts!.Value,
            more = _stages.Within(cluster, true).Counts!.Value;
        return
        [
            .. rows.Select(row =>
            {
                var place = _stages.Clusters.PlaceOf(sample.Units[row]);
                var given = extra ? more[place] : few[place];
                return estimate.Contributions[row] * (given > 0 ? _stages.Mean(few[place], more[place]) / given : 1);
            }),
        ];
    }

    /// <summary>
    /// What the choice of the clusters that take an extra unit adds: the variance of a sample of them, over the mean
    /// size squared.
    /// </summary>
    private double VarianceOfExtras(double[] totals)
    {
        if (_stages.Take.Extras == 0 || totals.Length < 2)
        {
            return 0;
        }

        var chance = _stages.Take.ChanceOfExtra;
        var mean = _stages.CountsExtras ? totals.Average() : 0;
        var squares =
            totals.Sum(total => (total - mean) * (total - mean))
            * (_stages.CountsExtras ? totals.Length / (totals.Length - 1.0) : 1);
        return chance * (1 - chance) * squares / Math.Pow(_stages.Take.Size!.Value + chance, 2);
    }

    private VarianceEstimate Between(Sample sample, List<(int Cluster, List<int> Rows)> draws, PointEstimate totals)
    {
        try
        {
            return _between!.Estimate(SampleOfClusters(sample, draws), totals);
        }
        catch (NotApplicableException error)
        {
            throw PartDesign.Within("the selection of clusters", error);
        }
    }

    private Sample SampleOfClusters(Sample sample, List<(int Cluster, List<int> Rows)> draws)
    {
        var planned = _stages.First.Sampler.Traits.FixedSize;
        if (draws.Count > planned)
        {
            throw new InputException(
                $"the sample has units from {draws.Count} clusters, but the design draws {planned}. "
                    + "Check that it was drawn under this design."
            );
        }

        // The design that selected the clusters gets its own columns back under their own names.
        List<int> firstRows = [.. draws.Select(draw => draw.Rows[0])];
        List<OutputColumn> columns = [];
        foreach (var column in sample.Columns)
        {
            var (stage, kind) = StageColumns.Parse(column.Name);
            var isStructural = StageColumns.IsStructural(column.Name);
            if (stage > 0 && stage <= _stages.First.Depth && _stages.First.Sampler is CompositeSampler)
            {
                columns.Add(column.Take(firstRows));
            }

            if (stage == _stages.First.Depth && !isStructural)
            {
                columns.Add(StageColumns.Renamed(column.Take(firstRows), kind));
            }
        }

        return new([.. draws.Select(draw => draw.Cluster)], columns);
    }

    private sealed record WithinCluster(Part Part, IPreparedVariance? Variance);
}
