namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The rows of a sample that count, with the estimator that their final weights call for.</summary>
internal sealed class WeightedSample
{
    // Up to this many rows, a pass over them all costs an estimate less than preparing to avoid it.
    private const int MostPlainRows = 1000;

    // With more terms than this, a step's leverages cost more than they tell.
    private const int MostLeveragedTerms = 500;

    // For each row of the drawn sample, its row among those in use, or −1. Null if all are in use.
    private readonly int[]? _usedRowOf;
    private ImmutableArray<double> _weights;
    private ImmutableArray<double>? _baseWeights;
    private double[]? _leverages;
    private bool _hasSoughtLeverages;
    private bool? _hasNoClusters;
    private bool? _hasPairs;
    private double? _baseWeightSum;
    private Lazy<SparseErrors?>? _sparse;
    private FirstStage? _firstStage;
    private ReplicateFactors? _replicates;
    private List<int>? _missingCertaintyUnits;
    private int? _negativeWeights;
    private DomainRows? _lastDomain;

    /// <summary>A sample with full response and no adjustment.</summary>
    public WeightedSample(EstimationPlan plan, Sample sample)
    {
        Plan = plan;
        Drawn = Used = sample;
        Estimator = plan.Estimator;
    }

    private WeightedSample(EstimationPlan plan, Sample drawn, int[] rows)
        : this(plan, drawn)
    {
        if (rows.Length == drawn.Count)
        {
            return;
        }

        Rows = rows;
        Used = new([.. rows.Select(row => drawn.Units[row])], [.. drawn.Columns.Select(column => column.Take(rows))]);
        _usedRowOf = new int[drawn.Count];
        Array.Fill(_usedRowOf, -1);
        foreach (var (usedRow, row) in rows.Index())
        {
            _usedRowOf[row] = usedRow;
        }
    }

    public EstimationPlan Plan { get; }

    /// <summary>The whole sample, with the rows that did not respond.</summary>
    public Sample Drawn { get; }

    /// <summary>The rows that count.</summary>
    public Sample Used { get; }

    /// <summary>Their rows in <see cref="Drawn"/>; null if they are all of it.</summary>
    public int[]? Rows { get; }

    /// <summary>The estimator, which takes <see cref="Used"/>.</summary>
    public IPreparedEstimator Estimator { get; private init; }

    /// <summary>The adjustments as they were made, or null if the design weights stand.</summary>
    public WeightingSteps? Steps { get; private init; }

    /// <summary>The estimator's weight for each row in use.</summary>
    /// <exception cref="NotApplicableException">The estimator has none.</exception>
    public ImmutableArray<double> Weights => _weights.IsDefault ? _weights = EstimatorWeights() : _weights;

    /// <summary>The primary units of the drawn sample.</summary>
    public FirstStage FirstStage => _firstStage ??= Layout?.FirstStage ?? FirstStage.Of(Plan.Context.Sampler, Drawn);

    public StratumFactors[] StratumFactors => field ??= [.. FirstStage.StratumSizes.Select(PrimaryTerms.FactorsOf)];

    /// <summary>Whether some stratum has just two primary units.</summary>
    public bool HasPairs => _hasPairs ??= FirstStage.StratumSizes.Contains(2);

    public bool HasNoClusters => _hasNoClusters ??= FirstStage.Units.All(unit => unit.Size == 1);

    /// <summary>What the drawn sample's estimates share. It is set where there will be many.</summary>
    public SampleLayout? Layout { get; set; }

    /// <summary>Whether estimates are to be taken from the rows of their domains alone.</summary>
    public bool IsLarge => Layout is not null && Drawn.Count > MostPlainRows && IsWeightedSum;

    /// <summary>What gives the errors of such estimates, if the methods allow it.</summary>
    public SparseErrors? Sparse => IsLarge ? (_sparse ??= new(() => SparseErrors.For(this, Layout!))).Value : null;

    /// <summary>Whether the variance comes from replicates that can be weighted once for all estimates.</summary>
    public bool UsesReplicates => Plan.Variance is IReplicates && IsWeightedSum;

    /// <exception cref="NotApplicableException">The sample has none.</exception>
    public ReplicateFactors Replicates => _replicates ??= Layout?.Replicates ?? ((IReplicates)Plan.Variance).Of(Drawn);

    public double BaseWeightSum => _baseWeightSum ??= Numerics.Vectors.Sum(BaseWeights()!.Value.AsSpan());

    /// <summary>The leverage of each row in use, where the estimator or an adjustment fits a model.</summary>
    public double[]? Leverages
    {
        get
        {
            if (!_hasSoughtLeverages)
            {
                _leverages = WithLeveragesOfSteps(EstimatorLeverages());
                _hasSoughtLeverages = true;
            }

            return _leverages;
        }
    }

    /// <summary>The units that every sample holds, and that have no value.</summary>
    public IReadOnlyList<int> MissingCertaintyUnits =>
        Rows is null || Plan.IsPredictive
            ? []
            : _missingCertaintyUnits ??= [
                .. Drawn.Units.Where(
                    (_, row) => UsedRowOf(row) < 0 && FirstStage.OfRows[row] < 0 && Steps?.Design[row] != 0
                ),
            ];

    /// <summary>The number of rows whose weight is negative.</summary>
    public int NegativeWeights =>
        _negativeWeights ??= HasWeights && !IsPlainExpansion ? Weights.Count(weight => weight < 0) : 0;

    private bool IsWeightedSum =>
        HasWeights && !Plan.IsPredictive && !Plan.Variance.IsModelBased && Estimator.As<IDomainEstimator>() is null;

    private bool IsPlainExpansion => Steps is null && Plan.IsExpansion;

    public bool HasWeights => Estimator.As<ILinearEstimator>() is not null || Estimator.As<IFixedWeights>() is not null;

    /// <summary>
    /// The rows with a value, for an estimator that predicts the rest as it does the units outside the sample.
    /// </summary>
    public static WeightedSample Predicted(EstimationPlan plan, Sample sample, ImmutableArray<bool> responded) =>
        new(plan, sample, [.. Enumerable.Range(0, sample.Count).Where(row => responded[row])]);

    /// <summary>The sample after some adjustments, in order.</summary>
    public static WeightedSample Adjusted(
        EstimationPlan plan,
        Sample sample,
        IReadOnlyList<IPreparedAdjustment> adjustments
    ) => From(plan, sample, adjustments, DesignWeights(plan, sample));

    /// <summary>The same sample, adjusted afresh after each design weight has been multiplied by a factor.</summary>
    public WeightedSample Replicate(ImmutableArray<double> factors)
    {
        if (factors.Length != Drawn.Count)
        {
            throw new ArgumentException("A replicate needs one factor for each row of the sample.", nameof(factors));
        }

        return From(Plan, Drawn, Steps?.InReplicates ?? [], TimesDesignWeights([.. factors]));
    }

    /// <summary>The estimator's weights in such a replicate, for the rows in use here. Thread-safe.</summary>
    /// <param name="factors">The factors, which are overwritten.</param>
    public ImmutableArray<double> ReplicateWeights(double[] factors)
    {
        if (Plan.IsExpansion)
        {
            return Take(new WeightingSteps(Steps?.InReplicates ?? [], TimesDesignWeights(factors)).Final);
        }

        var replicate = Replicate(factors.Freeze());
        return Take(replicate.OverDrawnRows(replicate.Weights));
    }

    /// <summary>A column of the rows in use, with the default value in the other drawn rows.</summary>
    public ImmutableArray<T> OverDrawnRows<T>(ImmutableArray<T> used)
    {
        if (Rows is null)
        {
            return used;
        }

        var drawn = new T[Drawn.Count];
        for (var row = 0; row < Rows.Length; row++)
        {
            drawn[Rows[row]] = used[row];
        }

        return drawn.Freeze();
    }

    /// <summary>The rows of a domain. Those of the last are kept, since its estimates come together.</summary>
    public DomainRows RowsOf(Domain domain) =>
        _lastDomain is { } last && ReferenceEquals(last.Domain, domain) ? last : _lastDomain = new(this, domain);

    /// <summary>A row's place among those in use, or −1.</summary>
    public int UsedRowOf(int row) => _usedRowOf?[row] ?? row;

    /// <summary>The row in the drawn sample of a row in use.</summary>
    public int DrawnRowOf(int usedRow) => Rows?[usedRow] ?? usedRow;

    /// <summary>The values of the rows in use.</summary>
    public ImmutableArray<double> Take(ImmutableArray<double> values) =>
        Rows is null ? values : Array.ConvertAll(Rows, row => values[row]).Freeze();

    /// <summary>The weight of each row in use before the estimator has its say; null for a purposive design.</summary>
    public ImmutableArray<double>? BaseWeights() => _baseWeights ??= FindBaseWeights();

    private ImmutableArray<double> TimesDesignWeights(double[] factors)
    {
        var weights = Steps?.Design ?? DesignWeights(Plan, Drawn);
        for (var row = 0; row < factors.Length; row++)
        {
            factors[row] *= weights[row];
        }

        return factors.Freeze();
    }

    // Only a step that aims at known totals counts: one for non-response stretches its own residuals. In clusters,
    // the sum of the rows' leverages would far overstate what dropping one does.
    private double[]? WithLeveragesOfSteps(double[]? leverages)
    {
        if (Steps is null || !HasNoClusters)
        {
            return leverages;
        }

        var fitted = Steps.Steps.Where(step => step.Undone is not null).Select(step => step.Regression?.Value);
        foreach (var regression in fitted.Where(regression => regression?.Terms.Count <= MostLeveragedTerms))
        {
            var ofStep = new double[Drawn.Count];
            regression!.Leverages(ofStep);
            leverages = [.. Take(ofStep.Freeze()).Zip(leverages ?? new double[Used.Count], Math.Max)];
        }

        return leverages;
    }

    private double[]? EstimatorLeverages()
    {
        if (Estimator.As<ILeverage>() is not { } fitted)
        {
            return null;
        }

        var leverages = new double[Used.Count];
        fitted.Leverages(Used, leverages);
        return leverages;
    }

    private ImmutableArray<double>? FindBaseWeights()
    {
        if (Steps is not null)
        {
            return Take(Steps.Final);
        }

        return Plan.Counts is null || Rows is not null ? null : DesignWeights(Plan, Drawn);
    }

    private static ImmutableArray<double> DesignWeights(EstimationPlan plan, Sample sample) =>
        (plan.Context.Sampler as StatedDesign)?.Weights
        ?? ImmutableArray.CreateRange(
            sample.Units,
            static (unit, counts) => 1 / counts[unit],
            plan.Context.RequireExpectedCounts()
        );

    private static int[] RowsWithWeight(ImmutableArray<double> weights)
    {
        List<int> rows = new(weights.Length);
        for (var row = 0; row < weights.Length; row++)
        {
            if (weights[row] != 0)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private static WeightedSample From(
        EstimationPlan plan,
        Sample sample,
        IReadOnlyList<IPreparedAdjustment> adjustments,
        ImmutableArray<double> designWeights
    )
    {
        var steps = new WeightingSteps(adjustments, designWeights);
        var rows = RowsWithWeight(steps.Final);
        var estimator = plan.IsExpansion
            ? new WeightedSum(rows.Length == sample.Count ? steps.Final : steps.Final.RemoveAll(weight => weight == 0))
            : plan.EstimatorFor(ReweightedSampler.Of(plan, sample, steps));
        return new(plan, sample, rows) { Estimator = estimator, Steps = steps };
    }

    private ImmutableArray<double> EstimatorWeights()
    {
        if (Estimator.As<ILinearEstimator>() is { } linear)
        {
            var weights = new double[Used.Count];
            linear.Weights(Used, weights);
            return weights.Freeze();
        }

        return Estimator.As<IFixedWeights>() is { } constant
            ? Used.Take(constant.UnitWeights).Freeze()
            : throw new NotApplicableException(
                $"the estimator '{Plan.EstimatorComponent.Id}' gives no weights, so it can estimate only totals and means."
            );
    }

    /// <summary>The sum of the values times given weights, for one sample.</summary>
    private sealed class WeightedSum(ImmutableArray<double> final) : IPreparedEstimator, ILinearEstimator
    {
        public void Weights(Sample sample, Span<double> weights) => final.CopyTo(weights);

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            var terms = new double[final.Length];
            for (var row = 0; row < terms.Length; row++)
            {
                terms[row] = final[row] * values[row];
            }

            return new(terms.Sum(), terms.Freeze());
        }
    }
}
