namespace Sampling.Engine.Analysis.Drawing;

/// <summary>A design whose sites are all a least distance apart, with the inclusion probabilities that follow.</summary>
internal sealed class SpacedSampler : AmendedSampler, IInclusionProbabilities, IPrimaryUnits
{
    private const int MostUnits = 3_000_000;
    private const int MostAttempts = 2000;

    private readonly Frame _frame;
    private readonly Ruler _ruler;
    private readonly Separation _separation;
    private readonly Func<int, PrimaryUnit> _primaryOf;

    /// <exception cref="NotApplicableException">The design does not allow it, or the distance cannot be met.</exception>
    public SpacedSampler(ISampler inner, DesignContext context, Ruler ruler)
        : base(inner)
    {
        (_frame, _ruler) = (context.Frame, ruler);
        RequireSuitable();
        var planned = inner.ExpectedCounts()!.Value;
        var strata = new Strata(inner, _frame.Count);
        RequireApart([
            .. Enumerable.Range(0, _frame.Count).Where(unit => Separation.IsCertain(planned[unit])).Union(Kept),
        ]);
        _primaryOf = FirstStage.PrimaryUnitsOf(inner);
        _separation = new(ruler, strata, planned);
        Correction = SpacingCorrection.Estimate(inner, _separation, ruler, strata, context) ?? throw CannotBeMet();

        // No two near units are drawn together, as in a spread design.
        var variance = inner.Traits.FixedSize is null ? inner.Traits.Variance : StandardIds.SpreadVariance;
        Traits = inner.Traits with { Variance = variance };
    }

    public override SamplerTraits Traits { get; }

    public SpacingCorrection Correction { get; }

    public string Distance => _ruler.Stated;

    public ImmutableArray<double> InclusionProbabilities => Correction.Probabilities;

    public bool AreExact => false;

    public IReadOnlyList<OutputColumn> ProbabilityColumns => Inner.As<IInclusionProbabilities>()!.ProbabilityColumns;

    protected override bool KeepsPairs => false;

    public PrimaryUnit PrimaryUnitOf(int unit) =>
        _primaryOf(unit) with
        {
            ExpectedCount = InclusionProbabilities[unit],
        };

    public string DrawOf(Sample sample, int row) => "";

    public override Sample Draw(RandomSource random)
    {
        var kept = Kept.ToHashSet();
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var drawn = Inner.Draw(random);
            var draft = new Draft([.. Kept], [.. drawn.Units.Where(unit => !kept.Contains(unit))], [.. drawn.Reserve]);
            if (_separation.Apply(draft, random) is { } apart)
            {
                var added = new Queue<int>(apart.Added);
                int[] units = [.. drawn.Units.Select(unit => kept.Contains(unit) ? unit : added.Dequeue())];
                return DesignColumns.With(drawn, units, apart.Reserve, _frame, InclusionProbabilities);
            }
        }

        throw CannotBeMet();
    }

    public override IReadOnlyList<Draft> Simulate(RandomSource random) =>
        [.. Draft.Simulate(Inner, random).Select(draft => _separation.Apply(draft, random)).OfType<Draft>()];

    private void RequireSuitable()
    {
        var reason = Inner switch
        {
            { Traits.WithReplacement: true } => "draws with replacement",
            { Traits.UsesPermanentNumbers: true } => "follows permanent random numbers, which leave nothing to chance",
            _ when Inner.As<IInclusionProbabilities>() is null => "is purposive",
            _ when HasClusters() => "draws clusters",
            _ => null,
        };
        if (reason is not null)
        {
            throw new NotApplicableException(
                $"`minimum-distance` replaces single sites at random, and this design {reason}."
            );
        }

        if (_frame.Count > MostUnits)
        {
            throw new NotApplicableException(
                $"`minimum-distance` repeats the draw to find the probabilities, which limits the frame to "
                    + $"{Rounding.Count(MostUnits)} units. For a raster, write `extent: area` under `frame`."
            );
        }
    }

    private bool HasClusters() =>
        Inner.As<Extension>() is null
        && Inner.As<IComposedVariance>() is not null
        && DesignColumns.HasClusters(Inner.Draw(new(0)), _frame);

    private void RequireApart(int[] units)
    {
        var grid = new SiteGrid(_ruler);
        List<int> near = [];
        foreach (var unit in units)
        {
            grid.FindNear(unit, near);
            if (near is [var other, ..])
            {
                throw new NotApplicableException(
                    $"the minimum distance of {Distance} cannot be met: '{_frame.Id(other)}' and '{_frame.Id(unit)}' are "
                        + "nearer than that, and both must be in the sample, as legacy, certainty or earlier sites. "
                        + "Lower the distance."
                );
            }

            grid.Add(unit);
        }
    }

    private NotApplicableException CannotBeMet() =>
        new(
            $"the minimum distance of {Distance} cannot be met: no way was found to place the sites, and any reserves, "
                + "that far apart. Lower the distance, n or the number of reserves."
        );
}
