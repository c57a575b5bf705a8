namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One variable in one domain of a weighted sample, as a statistic sees it.</summary>
internal sealed class SampledDomain : DomainSample
{
    private readonly IDomainEstimator? _predictor;
    private ImmutableArray<double>? _usedValues;
    private PointEstimate? _ownTotal;

    public SampledDomain(WeightedSample sample, Variable variable, Domain domain)
    {
        Sample = sample;
        Domain = domain;
        Variable = variable;
        _predictor = domain.IsWhole ? null : sample.Estimator.As<IDomainEstimator>();
        Members = sample.RowsOf(domain);
        Values = variable.Read(Members.OfDrawn(variable.Values));
        if (!domain.IsWhole && domain.Units is null && IsPredicted)
        {
            throw new InputException(
                "a model predicts a domain unit by unit, so every column under `by` must be in the frame."
            );
        }
    }

    public WeightedSample Sample { get; }

    public Domain Domain { get; }

    public Variable Variable { get; }

    public DomainRows Members { get; }

    /// <summary>The domain's rows among those in use; null for all of them.</summary>
    public int[]? Rows => Members.Used;

    /// <summary>Whether only the value of a statistic is wanted, as in a replicate.</summary>
    public bool SkipsInfluence { get; init; }

    /// <summary>Whether the domain has an estimate of its total even without a sampled unit.</summary>
    public bool NeedsNoRows => Domain.IsWhole || _predictor is not null;

    public bool IsIndicator => Variable.IsIndicator;

    /// <summary>The value of every row in use, within the domain or not.</summary>
    public ImmutableArray<double> UsedValues =>
        _usedValues ??= Rows is null ? Values : Variable.Read(Sample.Take(Variable.Values));

    public override ImmutableArray<double> Values { get; }

    public override WeightedValues Weighted =>
        field ??= new(Values, Members.Weights) { Others = [.. Variable.Others.Select(Members.OfDrawn)] };

    // Proportions are shares of the estimated size even in the whole frame, so that they sum to 1.
    public override double? KnownSize =>
        (Domain.IsWhole && !IsIndicator && !Sample.Plan.WeightsAreFinal) || IsPredicted
            ? Domain.Units?.Length ?? Sample.Plan.Context.Frame.Size
            : null;

    private bool IsPredicted => _predictor is not null || Sample.Plan.Variance.IsModelBased;

    public override double Total(ImmutableArray<double> values) =>
        Sample.IsLarge ? Numerics.Vectors.Dot(Weighted.Weights.AsSpan(), values.AsSpan()) : Point(values).Total;

    public override StatisticEstimate Linearise(IStatistic statistic) =>
        SkipsInfluence ? new(statistic.Of(Weighted), []) : new NumericalInfluence(statistic, Weighted).Estimate();

    /// <summary>The estimated total over the domain of a value for each of its rows.</summary>
    public PointEstimate Point(ImmutableArray<double> values)
    {
        if (values == Values)
        {
            return _ownTotal ??= OwnTotal();
        }

        var padded = Padded(values);
        return Sample.Estimator.Estimate(Sample.Used, padded.AsSpan()) with { Values = padded };
    }

    /// <summary>Whether every unit of the domain is known to have been measured.</summary>
    public bool IsCensus()
    {
        if (Sample.Plan.Context.Frame.Measures is not null)
        {
            return false;
        }

        var measured = Rows is null ? Sample.Used.Units : Rows.Select(row => Sample.Used.Units[row]);
        if (!Sample.Plan.HasFrame)
        {
            return Sample.Plan.Context.Sampler is StatedDesign stated && stated.IsCensusOf(measured);
        }

        if (Domain.Units is { } units)
        {
            return Values.Length >= units.Length && measured.Distinct().Count() == units.Length;
        }

        var population = Sample.Plan.Context.Frame.Count;
        return Sample.Used.Count >= population && Sample.Used.Units.Distinct().Count() == population;
    }

    /// <summary>A value for each row in use, with 0 outside the domain.</summary>
    public ImmutableArray<double> Padded(ImmutableArray<double> values)
    {
        if (Rows is null)
        {
            return values;
        }

        var padded = new double[Sample.Used.Count];
        for (var place = 0; place < Rows.Length; place++)
        {
            padded[Rows[place]] = values[place];
        }

        return padded.Freeze();
    }

    private PointEstimate OwnTotal()
    {
        var point = _predictor?.Estimate(Sample.Used, UsedValues.AsSpan(), Domain.Units!.Value)
            ?? Sample.Estimator.Estimate(Sample.Used, Padded(Values).AsSpan());
        return point with { Values = UsedValues, Domain = Domain.Units };
    }
}
