namespace Sampling.Composite;

/// <summary>Independent samplers, one for each stratum that gets a sample.</summary>
internal sealed class StratifiedSampler : CompositeSampler
{
    private const string StratumColumn = "stratum";

    private readonly Partition _strata;
    private readonly Part?[] _parts;
    private readonly int[] _sampled;

    public StratifiedSampler(
        Partition strata,
        Part?[] parts,
        bool hasModel,
        IComponentFactory components,
        BuiltStrata? built
    )
        : base(components)
    {
        _strata = strata;
        Built = built;
        _parts = parts;
        _sampled = [.. Enumerable.Range(0, parts.Length).Where(h => parts[h] is not null)];
        List<Part> drawn = [.. parts.OfType<Part>()];
        var weighted = drawn.All(part => part.Counts is not null);
        Depth = drawn.Max(part => part.Depth);
        MayBeEmpty = drawn.All(part => part.MayBeEmpty);
        Traits = new()
        {
            FixedSize = drawn.Aggregate((int?)0, (sum, part) => sum + part.Sampler.Traits.FixedSize),
            WithReplacement = drawn.Any(part => part.Sampler.Traits.WithReplacement),
            UsesPermanentNumbers = drawn.Any(part => part.Sampler.Traits.UsesPermanentNumbers),
            Enlargement = drawn.Exists(part => part.Sampler.Traits.Enlargement == Enlargement.None)
                ? Enlargement.None
                : drawn.Max(part => part.Sampler.Traits.Enlargement),
            Estimator =
                hasModel && drawn.Count < parts.Length
                    ? StandardIds.ModelEstimator
                    : drawn.Select(part => part.ModelEstimator).FirstOrDefault(id => id is not null),
            Variance = weighted ? StratifiedVariance.Id : null,
        };
        InclusionProbabilities = drawn.All(part => part.Probabilities is not null)
            ? strata.Scatter(h => parts[h]?.Probabilities)
            : default;
        if (weighted)
        {
            ExpectedCounts = Traits.WithReplacement ? strata.Scatter(h => parts[h]?.Counts) : InclusionProbabilities;
        }

        AreExact = drawn.All(part => part.IsExact);
        HasJointProbabilities =
            !InclusionProbabilities.IsDefault && drawn.All(part => part.Sampler.As<IJointProbabilities>() is not null);
        AllPairsPossible =
            HasJointProbabilities
            && drawn.All(part => part.Frame.Count == 1 || part.Sampler.As<IJointProbabilities>()!.AllPairsPossible);
        SupportSize = drawn.Aggregate(1.0, (product, part) =>
            product * (part.Sampler.As<IEnumerableSupport>()?.SupportSize ?? double.NaN)
        );
        var inherited = drawn.SelectMany(RuleColumns).DistinctBy(column => column.Name).ToList();
        var namesStrata = inherited.RemoveAll(column => column.Name == StratumColumn) > 0 || built is not null;
        ProbabilityColumns =
        [
            .. inherited.Select(AcrossStrata),
            .. namesStrata ? new[] { OutputColumn.Text(StratumColumn, strata.UnitCount, StratumOf) } : [],
        ];
    }

    public override SamplerTraits Traits { get; }

    public override int Depth { get; }

    // A stream for each stratum keeps its sample the same when another stratum's design or size changes.
    public override Sample Draw(RandomSource random) =>
        Join(Array.ConvertAll(_sampled, h => _parts[h]!.Sampler.Draw(random.Fork())));

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        Combinations([.. _sampled.Select(h => _parts[h]!.Sampler)])
            .Select(choice => (Join(choice.Samples), choice.Probability));

    public override string StratumOf(int unit)
    {
        var h = _strata.GroupOf(unit);
        return _parts[h]?.Sampler.As<IStrata>() is { } inner
            ? $"{_strata.Labels[h]}/{inner.StratumOf(_strata.PlaceOf(unit))}"
            : _strata.Labels[h];
    }

    public override PrimaryUnit PrimaryUnitOf(int unit)
    {
        var h = _strata.GroupOf(unit);
        var inner = _parts[h]?.PrimaryUnitOf(_strata.PlaceOf(unit)) ?? new(0, _strata.PlaceOf(unit), 0, false);
        return inner with
        {
            Stratum = unchecked((inner.Stratum * _strata.Count) + h),
            First = _strata.Units[h][inner.First],
        };
    }

    public override string? Flaw(Sample sample)
    {
        var places = sample.Units.ToLookup(_strata.GroupOf, _strata.PlaceOf);
        return _sampled
            .Select(h => _parts[h]!.Flaw(places[h]) is { } flaw ? $"in stratum '{_strata.Labels[h]}' {flaw}" : null)
            .FirstOrDefault(flaw => flaw is not null);
    }

    public override double JointProbability(int first, int second) =>
        Shared(first, second) is { } sampler
            ? sampler.As<IJointProbabilities>()!.JointProbability(_strata.PlaceOf(first), _strata.PlaceOf(second))
            : InclusionProbabilities[first] * InclusionProbabilities[second];

    public override double ExpectedProduct(int first, int second) =>
        Shared(first, second) is { } sampler
            ? sampler.As<ISelectionCounts>()?.ExpectedProduct(_strata.PlaceOf(first), _strata.PlaceOf(second))
                ?? sampler.As<IJointProbabilities>()?.JointProbability(_strata.PlaceOf(first), _strata.PlaceOf(second))
                ?? double.NaN
            : ExpectedCounts[first] * ExpectedCounts[second];

    public override IPreparedVariance PrepareVariance(VariancePlan plan, EstimationContext context) =>
        new SumOverStrata(_strata, _parts, plan, context);

    private static IReadOnlyList<OutputColumn> RuleColumns(Part? part) =>
        part?.Sampler.As<IInclusionProbabilities>()?.ProbabilityColumns ?? [];

    // Joins the strata's columns of one name. A stratum without it gets empty cells.
    private OutputColumn AcrossStrata(OutputColumn column)
    {
        string Cell(int unit)
        {
            var own = RuleColumns(_parts[_strata.GroupOf(unit)]).FirstOrDefault(other => other.Name == column.Name);
            return own?[_strata.PlaceOf(unit)] ?? "";
        }

        return OutputColumn.Text(column.Name, _strata.UnitCount, Cell, column.IsNumeric);
    }

    private ISampler? Shared(int first, int second) =>
        _strata.GroupOf(first) == _strata.GroupOf(second) ? _parts[_strata.GroupOf(first)]?.Sampler : null;

    private Sample Join(Sample[] samples)
    {
        var joined = new JoinedSample([.. samples.Select((sample, piece) => (_strata.Units[_sampled[piece]], sample))]);
        foreach (var stage in Enumerable.Range(1, Depth))
        {
            joined.AddStage(stage, (kind, piece, row) =>
            {
                var cell = StageColumns.Cell(_parts[_sampled[piece]]!, samples[piece], stage, kind, row);
                return stage == 1 && kind == StageColumns.Stratum
                    ? StageColumns.Nest(_strata.Labels[_sampled[piece]], cell)
                    : cell;
            });
        }

        return joined.Build(stagesAbove: 0);
    }
}
