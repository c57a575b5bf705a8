namespace Sampling.Composite;

/// <summary>The variance of a stratified sample. Its degrees of freedom are the sum of the strata's.</summary>
internal sealed class SumOverStrata : IPreparedVariance, IStageVariance, IQuadraticVariance
{
    private readonly Partition _strata;
    private readonly Part?[] _parts;
    private readonly IPreparedVariance?[] _variances;
    private readonly LonelyStrata _lonely;

    public SumOverStrata(Partition strata, Part?[] parts, VariancePlan plan, EstimationContext context)
    {
        context.RequireExpectedCounts();
        _strata = strata;
        _parts = parts;
        _lonely = new(plan.Lonely, context.Diagnostics);
        _variances = new IPreparedVariance?[parts.Length];
        for (var h = 0; h < parts.Length; h++)
        {
            try
            {
                _variances[h] = plan.Prepare(parts[h], context);
            }
            catch (InputException error)
            {
                throw PartDesign.Within($"stratum '{strata.Labels[h]}'", error);
            }
        }

        IsDesignUnbiased =
            plan.Lonely == LonelyRemedy.Refuse && _variances.All(variance => variance?.IsDesignUnbiased ?? true);
    }

    public bool IsDesignUnbiased { get; }

    public double LaterStageShare(int unit) =>
        VariancePlan.LaterStageShare(
            _variances[_strata.GroupOf(unit)],
            _parts[_strata.GroupOf(unit)]!,
            _strata.PlaceOf(unit)
        );

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        VariancePlan.RequireContributions(sample, estimate);
        var rows = RowsByStratum(sample);
        List<StratumError> errors = new(_parts.Length);
        for (var h = 0; h < _parts.Length; h++)
        {
            // Where the size is random an empty sample is an outcome like any other, and adds nothing.
            if (_variances[h] is { } variance && (rows[h].Count > 0 || _parts[h]!.Sampler.Traits.FixedSize is not null))
            {
                var within = JoinedSample.PartOf(sample, rows[h], _strata, _parts[h]!, stagesAbove: 0);
                var own = rows[h];
                ImmutableArray<double> terms = [.. own.Select(row => estimate.Contributions[row])];
                var part = PartEstimate.Of(estimate, terms, place => [own[place]]);
                errors.Add(StratumError.Of(_strata.Labels[h], _parts[h]!, variance, within, part));
            }
        }

        return _variances.Any(variance => variance is not null) ? _lonely.Sum(errors) : new(0, double.PositiveInfinity);
    }

    public bool TryAddSquares(Sample sample, SquareSum squares)
    {
        var rows = RowsByStratum(sample);
        bool TryAdd(int h) =>
            _variances[h] is IQuadraticVariance quadratic
            && quadratic.TryAddSquares(
                JoinedSample.PartOf(sample, rows[h], _strata, _parts[h]!, stagesAbove: 0),
                squares.OfRows(rows[h])
            );
        return Enumerable.Range(0, _parts.Length).All(h => _variances[h] is null || TryAdd(h));
    }

    private List<int>[] RowsByStratum(Sample sample)
    {
        var rows = Array.ConvertAll(_parts, _ => new List<int>());
        for (var row = 0; row < sample.Count; row++)
        {
            rows[_strata.GroupOf(sample.Units[row])].Add(row);
        }

        for (var h = 0; h < rows.Length; h++)
        {
            if ((_parts[h] is { } part ? part.Sampler.Traits.FixedSize : 0) is { } planned && rows[h].Count != planned)
            {
                throw new InputException(
                    $"the sample has {rows[h].Count} units in stratum '{_strata.Labels[h]}', but the design "
                        + $"draws {planned} there, so its weights would be wrong. "
                        + "State the real sizes with the allocation 'given'."
                );
            }
        }

        return rows;
    }
}
