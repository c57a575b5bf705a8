namespace Sampling.Composite;

/// <summary>
/// The variance of a sample that states its own stages: each stratum's formula, times the chance of the units that it
/// lies in (Rao 1975).
/// </summary>
/// <remarks>
/// A stratum's formula is n/(n − 1) · Σ (1 − π)(t − t̄)² over the totals t of its units that are not certain. With equal
/// π that is the formula of simple random sampling, and otherwise Brewer's (2002) approximation.
/// </remarks>
internal sealed class SumOverStatedStages : IPreparedVariance, IStageVariance, IQuadraticVariance
{
    private readonly IReadOnlyList<StatedStage> _stages;
    private readonly VariancePlan _plan;
    private readonly IDiagnostics _diagnostics;
    private readonly List<List<Stratum>> _strata = [];
    private readonly ImmutableArray<int> _sampledUnits;

    // For each row, the share of a further stage's variance that all the stages leave out.
    private readonly double[] _shares;

    public SumOverStatedStages(IStatedStages stated, VariancePlan plan, EstimationContext context)
    {
        _stages = stated.Stages;
        _plan = plan;
        _diagnostics = context.Diagnostics;
        _sampledUnits = stated.Sample.Units;
        _shares = new double[_sampledUnits.Length];
        Array.Fill(_shares, 1);
        foreach (var (depth, stage) in _stages.Index())
        {
            _strata.Add(PrepareStage(stage, depth == 0 ? plan.FirstStage : plan.LaterStages, context));
        }
    }

    public double LaterStageShare(int unit) => _shares[_sampledUnits.BinarySearch(unit)];

    // The degrees of freedom are those of the first stage and of the certainty clusters.
    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        VariancePlan.RequireContributions(sample, estimate);
        var (variance, freedom) = (0.0, 0.0);
        foreach (var (depth, strata) in _strata.Index().Where(stage => stage.Item.Count > 0))
        {
            var errors = Errors(_stages[depth], strata, estimate);
            var sum = new LonelyStrata(_plan.Lonely, _diagnostics, areClusters: depth > 0).Sum(errors);
            variance += sum.Variance;
            freedom += errors
                .Where((error, place) => strata[place].Share >= 1 && !error.IsOutsideDomain)
                .Sum(error => error.Estimate.DegreesOfFreedom);
            if (depth == 0 && double.IsFinite(sum.DegreesOfFreedom))
            {
                freedom = sum.DegreesOfFreedom;
            }
        }

        var leastFreedom = variance > 0 ? 1 : double.PositiveInfinity;
        return new(variance, freedom > 0 ? freedom : leastFreedom);
    }

    public bool TryAddSquares(Sample sample, SquareSum squares)
    {
        foreach (var (stage, strata) in _stages.Zip(_strata).Where(pair => pair.Second.Count > 0))
        {
            var rowsOf = stage.Count == sample.Count ? null : RowsOfUnits(stage);
            var ofUnits = rowsOf is null ? squares : squares.OfGroups(unit => rowsOf[unit]);
            if (
                !strata.TrueForAll(stratum =>
                    stratum.TryAddSquares(stage, ofUnits.OfRows(stratum.Units, stratum.Share))
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    private static int[][] RowsOfUnits(StatedStage stage) =>
        new Labelling(stage.UnitOfRow, new string[stage.Count]).Groups();

    private static List<StratumError> Errors(StatedStage stage, List<Stratum> strata, PointEstimate estimate)
    {
        var totals = new double[stage.Count];
        for (var row = 0; row < stage.UnitOfRow.Length; row++)
        {
            totals[stage.UnitOfRow[row]] += estimate.Contributions[row];
        }

        var reached = new bool[stage.Strata.Labels.Count];
        Array.Fill(reached, estimate.RowsInDomain is null);
        foreach (var row in estimate.RowsInDomain ?? [])
        {
            reached[stage.Strata.Codes[stage.UnitOfRow[row]]] = true;
        }

        var rowsOf = new Lazy<int[][]>(() => RowsOfUnits(stage));
        return strata.ConvertAll(stratum =>
        {
            // Scaling the terms by the root of the share scales their variance by the share.
            var scale = Math.Sqrt(stratum.Share);
            var terms = Array.ConvertAll(stratum.Units, unit => scale * totals[unit]);
            var code = stage.Strata.Codes[stratum.Units[0]];
            var error = new StratumError(stage.Strata.Labels[code], terms.Sum(), () => terms.Length)
            {
                IsOutsideDomain = !reached[code] && !terms.AsSpan().ContainsAnyExcept(0),
            };
            if (stage.IsSizeRandom && stratum.Own is null)
            {
                var squares = stratum.Units.Zip(terms, (unit, term) => (1 - stage.Probabilities[unit]) * term * term);
                return error with { Estimate = new(squares.Sum(), Math.Max(1, terms.Length - 1)) };
            }

            if (terms.Length == 1)
            {
                return error with
                {
                    Refusal = "only one unit or cluster was drawn at random there. Merge it with another.",
                };
            }

            if (stratum.Own is null)
            {
                return error with { Estimate = new(Scatter(stage, stratum.Units, terms), terms.Length - 1) };
            }

            var whole = estimate with { RowsInDomain = null };
            var part = PartEstimate.Of(whole, terms.Freeze(), place => rowsOf.Value[stratum.Units[place]], scale);
            return error with { Estimate = stratum.Own.Estimate(stratum.Sample, part) };
        });
    }

    private static double Scatter(StatedStage stage, int[] units, double[] terms)
    {
        var mean = terms.Average();
        var squares = 0.0;
        for (var place = 0; place < terms.Length; place++)
        {
            squares += (1 - stage.Probabilities[units[place]]) * (terms[place] - mean) * (terms[place] - mean);
        }

        return squares * terms.Length / (terms.Length - 1);
    }

    // The strata that add to the variance. It also carries the rows' shares on to the next stage.
    private List<Stratum> PrepareStage(StatedStage stage, IVarianceEstimator? named, EstimationContext context)
    {
        var firstRows = new int[stage.Count];
        for (var row = _shares.Length - 1; row >= 0; row--)
        {
            firstRows[stage.UnitOfRow[row]] = row;
        }

        double[] passedOn = [.. stage.Probabilities];
        List<Stratum> strata = [];
        foreach (var members in stage.Strata.Groups())
        {
            var units = Array.FindAll(members, unit => !stage.IsCertain(unit));
            if (units.Length == 0 || _shares[firstRows[units[0]]] == 0)
            {
                continue;
            }

            var own = named?.Prepare(
                StatedStratum.Context(
                    context,
                    [.. units.Select(unit => _sampledUnits[firstRows[unit]])],
                    units.Select(unit => stage.Probabilities[unit])
                )
            );
            for (var place = 0; place < units.Length && own is IStageVariance shares; place++)
            {
                passedOn[units[place]] = shares.LaterStageShare(place);
            }

            strata.Add(new(units, _shares[firstRows[units[0]]], own));
        }

        for (var row = 0; row < _shares.Length; row++)
        {
            _shares[row] *= passedOn[stage.UnitOfRow[row]];
        }

        return strata;
    }

    /// <param name="Units">Its units that were left to chance.</param>
    /// <param name="Share">The share of its variance that the earlier stages leave out.</param>
    /// <param name="Own">The variance estimator that the user named for it, if any.</param>
    private sealed record Stratum(int[] Units, double Share, IPreparedVariance? Own)
    {
        public Sample Sample => field ??= new([.. Enumerable.Range(0, Units.Length)]);

        public bool TryAddSquares(StatedStage stage, SquareSum squares)
        {
            if (Own is not null || Units.Length == 1 || stage.IsSizeRandom)
            {
                return Own is IQuadraticVariance quadratic && quadratic.TryAddSquares(Sample, squares);
            }

            var weights = Array.ConvertAll(Units, unit =>
                (1 - stage.Probabilities[unit]) * Units.Length / (Units.Length - 1)
            );
            squares.AddScatter(weights);
            if (weights.AsSpan().ContainsAnyExcept(weights[0]))
            {
                // The scatter is about the plain mean, which adds its squared distance from the weighted one.
                var sum = weights.Sum();
                squares.Begin(sum);
                for (var place = 0; place < weights.Length; place++)
                {
                    squares.Add(place, (1.0 / weights.Length) - (weights[place] / sum));
                }
            }

            return true;
        }
    }
}
