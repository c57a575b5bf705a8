namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// Gives the <see cref="SamplingError"/> of an estimate from the rows of its domain, so that many domains of a large
/// sample cost its rows plus their number. Not thread-safe.
/// </summary>
/// <remarks>
/// It needs a variance formula that is a sum of squares, and an estimator and adjustments that are regressions. The
/// pass over all the rows in <see cref="SamplingError"/> is its plain twin.
/// </remarks>
internal sealed class SparseErrors
{
    // Their products fill a square of this side, which takes 72 MB.
    private const int MostCoefficients = 3000;

    // A variance that is a smaller share of the terms that it is the difference of has lost too many digits.
    private const double LeastNetShare = 1e-5;

    // Fewer rows are looked up sooner than another thread takes the work.
    private const int LeastShared = 1000;

    private readonly RegressionChain _chain;
    private readonly SparsePrimaries _primaries;
    private readonly List<SparseQuadratic> _quadratics = [];
    private readonly double _freedom;
    private readonly bool _hasSecondThread;
    private readonly Scratch _values = new();
    private DomainRows? _focus;

    private SparseErrors(WeightedSample sample, List<StepRegression> regressions, SampleSquares? squares)
    {
        _hasSecondThread = sample.Layout!.Threads > 1;
        _chain = new(regressions);
        _primaries = new(sample, _chain.Contributions);
        _freedom = Math.Min(_chain.DegreesOfFreedom, squares?.DegreesOfFreedom ?? double.PositiveInfinity);

        if (squares is not null)
        {
            _quadratics.Add(new(squares.Sums, _chain.Contributions));
        }

        if (_chain.ResponseErrors.Count > 0 && UncountedShares(sample) is { Count: > 0 } shares)
        {
            _quadratics.AddRange(_chain.ResponseErrors.Select(errors => new SparseQuadratic(shares, errors)));
        }
    }

    /// <summary>Null where some method does not have the form that this needs.</summary>
    public static SparseErrors? For(WeightedSample sample, SampleLayout layout)
    {
        try
        {
            var hasFormula = sample.UsesReplicates || layout.Squares is not null;
            return hasFormula && Regressions(sample) is { } regressions
                ? new(sample, regressions, sample.UsesReplicates ? null : layout.Squares)
                : null;
        }
        catch (NotApplicableException)
        {
            // The plain way meets the same refusal, and reports it with each estimate.
            return null;
        }
    }

    /// <summary>
    /// The error of the total of some influences, but for what replicates add. Null if it cannot be had precisely.
    /// </summary>
    public SamplingError? Of(SampledDomain domain, ImmutableArray<double> influences)
    {
        Focus(domain.Members);
        var weights = domain.Members.Weights;
        var values = _values.Zeros(influences.Length);
        for (var place = 0; place < values.Length; place++)
        {
            values[place] = weights[place] * influences[place];
        }

        var coefficients = _chain.Fit(domain.Members.Drawn, values);
        var (variance, gross) = (0.0, 0.0);
        foreach (var quadratic in _quadratics)
        {
            var part = quadratic.Of(values, coefficients);
            variance += part.Sum;
            gross += part.Gross;
        }

        return variance >= LeastNetShare * gross
            ? new(new(variance, _freedom), _primaries.Of(domain, values, coefficients))
            : null;
    }

    private static List<StepRegression>? Regressions(WeightedSample sample)
    {
        List<StepRegression?> regressions =
        [
            .. sample.Steps?.Steps.Reverse().Select(step => step.Regression?.Value) ?? [],
        ];
        if (!sample.Plan.IsExpansion)
        {
            var own = sample.Estimator.As<IRegressionEstimator>()?.Regression(sample.Used);
            regressions.Insert(0, own is null || sample.Rows is null ? own : OverDrawnRows(own, sample));
        }

        return regressions.Contains(null) || regressions.Sum(regression => regression!.Terms.Count) > MostCoefficients
            ? null
            : [.. regressions.OfType<StepRegression>()];
    }

    private static StepRegression OverDrawnRows(StepRegression ofUsed, WeightedSample sample)
    {
        var patterns = sample.OverDrawnRows(ofUsed.Terms.PatternOfRow);
        var (fitted, own) = ofUsed.Contributions;
        return ofUsed with
        {
            Terms = ofUsed.Terms with { PatternOfRow = patterns },
            Gather = sample.OverDrawnRows(ofUsed.Gather),
            Contributions = new(
                sample.OverDrawnRows(fitted),
                own is { } factors ? sample.OverDrawnRows(factors) : null
            ),
        };
    }

    // A domain's rows lie scattered. They are looked up once, and all its estimates then read memory in order.
    private void Focus(DomainRows domain)
    {
        if (_focus == domain)
        {
            return;
        }

        _focus = domain;
        var rows = domain.Drawn;
        void FocusSquares() => _quadratics.ForEach(quadratic => quadratic.Focus(rows));
        var squares = _hasSecondThread && rows.Length >= LeastShared ? Task.Run(FocusSquares) : null;
        _primaries.Focus(domain);
        if (squares is null)
        {
            FocusSquares();
        }

        squares?.GetAwaiter().GetResult();
    }

    private static RowSums UncountedShares(WeightedSample sample)
    {
        var shares = new RowSums(sample.Drawn.Count);
        for (var row = 0; row < sample.Drawn.Count; row++)
        {
            if (SamplingError.UncountedShare(sample.Plan, sample.Drawn.Units[row]) is > 0 and var share)
            {
                shares.Begin(share);
                shares.Add(row, 1);
            }
        }

        return shares;
    }
}
