using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// An estimator and a variance estimator made ready for a sampler, with the defaults that suit it. Thread-safe.
/// </summary>
/// <remarks>
/// <c>estimate</c> and <c>compare</c> both go through this, so a comparison covers the intervals that would really be
/// printed.
/// </remarks>
internal sealed class EstimationPlan
{
    private readonly Lazy<Configured<IVarianceEstimator>> _varianceComponent;
    private readonly Lazy<IPreparedVariance> _variance;
    private readonly Lazy<EstimationPlan> _forDerivedValues;
    private readonly Lazy<EstimationPlan> _forMean;
    private readonly Lazy<FrameEvidence> _evidence;
    private readonly Lazy<FirstStageForm> _firstStageForm;

    public EstimationPlan(
        ComponentFactory components,
        EstimationContext context,
        Configured<IEstimator>? estimator,
        Configured<IVarianceEstimator>? variance
    )
    {
        Context = context;
        Counts = context.Sampler.ExpectedCounts();
        _evidence = new(() =>
            new(context, DesignColumns, NumericColumns(EstimatorComponent!), IsPredictive ? context.Model : null)
        );
        _firstStageForm = new(() => FirstStageProbabilities.Of(context));
        _forMean = new(() =>
            estimator is null && MeanEstimator() is { } id
                ? Sibling(components, context, components.Configure<IEstimator>(id), variance)
                : this
        );
        EstimatorComponent = estimator ?? components.DefaultEstimator(context.Sampler);
        Estimator = EstimatorComponent.Use(component => component.Prepare(context));
        _varianceComponent = new(() => variance ?? components.DefaultVariance(context.Sampler, Estimator));
        _variance = new(() =>
            VarianceComponent.Use(component => component.Prepare(context with { Estimator = Estimator }))
        );
        _forDerivedValues = new(() =>
            IsPredictive && context.Model is { } model ? UnderFormOf(model, components, variance) : this
        );
    }

    public EstimationContext Context { get; }

    public EstimationRules Rules { get; init; } = new();

    /// <summary>The numeric columns that the design names.</summary>
    public IReadOnlyList<string> DesignColumns { get; init; } = [];

    /// <summary>Whether the user's own weighting has the last word, so that a mean is the weighted mean.</summary>
    public bool WeightsAreFinal
    {
        get => field || !HasFrame;
        init;
    }

    /// <summary>Whether the frame lists the population. If not, it holds only the sample, and N is not known.</summary>
    public bool HasFrame { get; init; } = true;

    public FrameEvidence Evidence => _evidence.Value;

    /// <summary>Whether the estimator's weights are known to sum to N in every sample.</summary>
    public bool WeightsSumToN => IsExpansion && _firstStageForm.Value == FirstStageForm.SelfWeighting;

    /// <summary>Each unit's expected number of rows; null for a purposive design.</summary>
    public ImmutableArray<double>? Counts { get; }

    public Configured<IEstimator> EstimatorComponent { get; }

    public IPreparedEstimator Estimator { get; }

    public Configured<IVarianceEstimator> VarianceComponent => _varianceComponent.Value;

    /// <summary>Prepared on first use, since an estimator may apply where its variance estimator does not.</summary>
    /// <exception cref="NotApplicableException">The variance estimator does not suit the design.</exception>
    public IPreparedVariance Variance => _variance.Value;

    /// <summary>Whether estimates rest on a model's predictions, and so need no design weights.</summary>
    public bool IsPredictive => Counts is null || Estimator.As<IUnitPredictor>() is not null;

    /// <summary>Whether the estimator does no more than sum the values with their design weights.</summary>
    public bool IsExpansion =>
        EstimatorComponent.Id is StandardIds.DesignEstimator or StandardIds.ReplacementEstimator
        && Estimator.As<IFixedWeights>() is not null;

    public static IReadOnlyList<string> NumericColumns<T>(Configured<T> component) =>
        [.. component.Columns.Where(use => !use.AsText).Select(use => use.Name)];

    /// <summary>The plan that suits a statistic of a variable in a domain.</summary>
    public EstimationPlan For(IStatistic statistic, bool isIndicator, bool isWholeFrame)
    {
        if (statistic.As<IMultipleOfTotal>() is not { } multiple)
        {
            return _forDerivedValues.Value;
        }

        // Domain means and proportions are weighted means under any estimator.
        return multiple.IsPerUnit && isWholeFrame && !isIndicator ? _forMean.Value : this;
    }

    /// <summary>Has another thread make the passes over the frame that means and cautions will need.</summary>
    /// <remarks>A fault in them is kept, and shows when they are needed.</remarks>
    public void Anticipate()
    {
        if (HasFrame && IsExpansion)
        {
            _ = Task.Run(() =>
            {
                _ = _firstStageForm.Value;
                Evidence.Anticipate();
            });
        }
    }

    /// <summary>Refuses a variance estimator that does not suit the design, which no sample would mend.</summary>
    /// <exception cref="NotApplicableException">It does not.</exception>
    public void RequireVariance() => _ = _variance.Value;

    /// <summary>The same estimator under other design weights.</summary>
    public IPreparedEstimator EstimatorFor(ISampler reweighted) =>
        EstimatorComponent.Use(component => component.Prepare(Context with { Sampler = reweighted }));

    // The estimator whose total over N is the default mean, where that is not this one.
    private string? MeanEstimator()
    {
        if (Rules.Mean == MeanRule.OverN || WeightsAreFinal || !IsExpansion)
        {
            return null;
        }

        return _firstStageForm.Value switch
        {
            FirstStageForm.EqualWithinStrata => StandardIds.WeightedMeanEstimator,
            FirstStageForm.Unequal => StandardIds.SizeMeanEstimator,
            _ => null,
        };
    }

    private EstimationPlan Sibling(
        ComponentFactory components,
        EstimationContext context,
        Configured<IEstimator> estimator,
        Configured<IVarianceEstimator>? variance
    ) =>
        new(components, context, estimator, variance)
        {
            Rules = Rules,
            DesignColumns = DesignColumns,
            WeightsAreFinal = WeightsAreFinal,
            HasFrame = HasFrame,
        };

    // A model's coefficients and variance are those of the variable. A statistic's influences can share only its form.
    private EstimationPlan UnderFormOf(
        Superpopulation model,
        ComponentFactory components,
        Configured<IVarianceEstimator>? variance
    )
    {
        List<MeanTerm> terms = [.. model.Terms.Select(term => term with { Coefficient = null })];
        if (terms.TrueForAll(term => term.Values.AsSpan().ContainsAnyExcept(term.Values[0])))
        {
            terms.Insert(0, new("intercept", [.. Enumerable.Repeat(1.0, model.Frame.Count)]));
        }

        var form = new Superpopulation(model.Frame, terms, model.StandardDeviations, model.CorrelationModel)
        {
            HasScale = false,
        };
        if (VarianceComponent.Id == StandardIds.ModelVariance)
        {
            variance = components.Configure<IVarianceEstimator>(
                $"{{type: {StandardIds.ModelVariance}, scale: estimated}}"
            );
        }

        return Sibling(components, Context with { Model = form }, EstimatorComponent, variance);
    }
}
