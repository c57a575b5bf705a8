using System.Runtime.CompilerServices;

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

    private readonly WeightedSample _sample;
    private readonly RegressionChain _chain;
    private readonly SparsePrimaries _primaries;
    private readonly List<SparseQuadratic> _quadratics = [];
    private readonly double _freedom;
    private readonly int[] _rows;
    private readonly double[] _values;

    private SparseErrors(WeightedSample sample, List<StepRegression> regressions, SampleSquares? squares)
    {
        _sample = sample;
        _chain = new(regressions);
        _primaries = new(sample, _chain.Contributions);
        _freedom = Math.Min(_chain.DegreesOfFreedom, squares?.DegreesOfFreedom ?? double.PositiveInfinity);
        _rows = new int[sample.Used.Count];
        _values = new double[sample.Used.Count];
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SamplingError? Of(SampledDomain domain, ImmutableArray<double> influences)
    {
        var weights = _sample.Weights;
        for (var place = 0; place < influences.Length; place++)
        {
            var usedRow = domain.Rows?[place] ?? place;
            _rows[place] = _sample.DrawnRowOf(usedRow);
            _values[place] = weights[usedRow] * influences[place];
        }

        var rows = _rows.AsSpan(0, influences.Length);
        var values = _values.AsSpan(0, influences.Length);
        var coefficients = _chain.Fit(rows, values);
        var (variance, gross) = (0.0, 0.0);
        foreach (var quadratic in _quadratics)
        {
            var part = quadratic.Of(rows, values, coefficients);
            variance += part.Sum;
            gross += part.Gross;
        }

        return variance >= LeastNetShare * gross
            ? new(new(variance, _freedom), _primaries.Of(domain, rows, values, coefficients))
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
