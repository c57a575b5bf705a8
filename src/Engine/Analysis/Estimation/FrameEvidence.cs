namespace Sampling.Engine.Analysis.Estimation;

/// <summary>What the frame shows of the units that a sample may have missed. Thread-safe.</summary>
/// <remarks>It reads only the columns that the design, the estimator and the model name, and never the variable.</remarks>
internal sealed class FrameEvidence
{
    // The frame's variance of a column's total over the sample's estimate of it, beyond which the sample lacks its extremes.
    private const double MostUnseenVariance = 2;

    // How closely an estimate's terms must follow a column for that to matter.
    private const double LeastCorrelation = 0.5;

    // The share of a column's variation that may lie beyond a sample from which a model predicts.
    private const double MostBeyondSample = 0.5;

    private readonly EstimationContext _context;
    private readonly List<KnownColumn> _columns;
    private readonly Lazy<List<ExpandedColumn>> _expanded;
    private volatile MissedColumns? _lastMissed;

    /// <param name="context">The frame and the design.</param>
    /// <param name="designColumns">The numeric columns that the design names.</param>
    /// <param name="estimatorColumns">Those that the estimator names.</param>
    /// <param name="model">The model, if estimates rest on it.</param>
    public FrameEvidence(
        EstimationContext context,
        IEnumerable<string> designColumns,
        IEnumerable<string> estimatorColumns,
        Superpopulation? model
    )
    {
        _context = context;
        IEnumerable<KnownColumn> Known(IEnumerable<string> names, bool isFitted) =>
            names
                .Where(context.Frame.Has)
                .Select(name => new KnownColumn(name, context.Frame.NumbersOrMissing(name), isFitted));

        var terms = model?.Terms.Select(term => new KnownColumn(term.Name, term.Values, IsFitted: true)) ?? [];
        var all = Known(estimatorColumns, isFitted: true).Concat(terms).Concat(Known(designColumns, isFitted: false));
        _columns = [.. all.DistinctBy(column => column.Name).Where(column => column.IsUsable)];
        NeverDrawn = context.Sampler.ExpectedCounts()?.AsSpan().Count(0.0) ?? 0;
        _expanded = new(() => context.Frame.Measures is null ? Expand() : []);
    }

    /// <summary>The number of units that no sample holds.</summary>
    public int NeverDrawn { get; }

    /// <summary>Makes the pass over the frame that <see cref="ExtremesMissed"/> needs.</summary>
    public void Anticipate() => _ = _expanded.Value;

    /// <summary>For a design-based estimate: a column whose extremes the sample lacks, and that bears on this estimate.</summary>
    public Caution? ExtremesMissed(PrimaryTerms terms)
    {
        // Which columns a sample lacks the extremes of is the same for all its estimates.
        var missed = _lastMissed;
        if (missed?.Stage != terms.Stage)
        {
            _lastMissed = missed = new(
                terms.Stage,
                [.. _expanded.Value.Select(column => Missed(column, terms.Stage)).OfType<MissedColumn>()]
            );
        }

        return missed.Columns.Find(column => column.Source.IsFitted || Follows(terms, column)) is { } found
            ? new(CautionKind.ExtremesMissed, Subject: found.Source.Name)
            : null;
    }

    /// <summary>For a prediction: a column in which the domain reaches far beyond the sample.</summary>
    public Caution? Extrapolation(Sample sample, ImmutableArray<int>? domain)
    {
        foreach (var column in sample.Count == 0 ? [] : _columns)
        {
            var sampled = sample.Take(column.Values);
            var (least, most, mean) = (sampled.Min(), sampled.Max(), sampled.Average());
            var values = domain is { } units ? units.Select(unit => column.Values[unit]) : column.Values;
            var (all, beyond) = (0.0, 0.0);
            foreach (var value in values)
            {
                var square = (value - mean) * (value - mean);
                all += square;
                beyond += value < least || value > most ? square : 0;
            }

            if (beyond > MostBeyondSample * all)
            {
                return new(CautionKind.Extrapolation, Subject: column.Name);
            }
        }

        return null;
    }

    private static MissedColumn? Missed(ExpandedColumn column, FirstStage stage)
    {
        double[] expanded = [.. stage.Units.Select(column.Of)];
        var residuals = PrimaryTerms.Centred(stage, expanded);
        var seen = 0.0;
        for (var primary = 0; primary < residuals.Length; primary++)
        {
            seen += stage.Units[primary].Unsampled * residuals[primary] * residuals[primary];
        }

        return column.Variance > MostUnseenVariance * seen
            ? new(column, new(stage, residuals), new(stage, expanded))
            : null;
    }

    // A total's terms rise with the column. A mean's only scatter more.
    private static bool Follows(PrimaryTerms terms, MissedColumn column) =>
        Math.Abs(terms.Correlation(column.Residuals, residual => residual)) > LeastCorrelation
        || terms.Correlation(column.Expanded, Math.Abs) > LeastCorrelation;

    private List<ExpandedColumn> Expand()
    {
        var sampler = _context.Sampler;
        var counts = sampler.ExpectedCounts()!.Value;
        var weightsVary = sampler.As<IPrimaryUnits>() is not null || counts.AsSpan().ContainsAnyExcept(counts[0]);
        KnownColumn?[] weightsAlone = weightsVary ? [null] : [];
        IEnumerable<KnownColumn?> columns = [.. _columns, .. weightsAlone];
        return
        [
            .. columns
                .Select(column => new ExpandedColumn(column?.Name, column?.Values, column?.IsFitted == true, _context))
                .Where(column => column.Variance > 0),
        ];
    }

    private sealed record MissedColumn(ExpandedColumn Source, PrimaryColumn Residuals, PrimaryColumn Expanded);

    private sealed record MissedColumns(FirstStage Stage, List<MissedColumn> Columns);

    private sealed record KnownColumn(string Name, ImmutableArray<double> Values, bool IsFitted)
    {
        public bool IsUsable => Values.AsSpan().ContainsAnyExcept(Values[0]) && !Values.Contains(double.NaN);
    }
}
