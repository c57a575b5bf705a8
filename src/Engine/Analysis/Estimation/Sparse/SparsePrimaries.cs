using System.Runtime.CompilerServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Finds an estimate's <see cref="PrimaryTerms"/> from the rows of its domain alone.</summary>
/// <remarks>
/// The primary units outside the domain have the term 0, so one entry stands for those of each stratum. After a
/// regression their terms are small but differ, and an even selection of them stands for the rest.
/// </remarks>
internal sealed class SparsePrimaries
{
    private const int MostProbes = 1000;

    private readonly FirstStage _stage;
    private readonly ResidualForm _form;
    private readonly StratumFactors[] _factors;
    private readonly double[] _unsampled;
    private readonly double[]? _leverages;
    private readonly Corrections[] _ofStrata;
    private readonly Corrections[] _reached;
    private readonly int[] _rowsOfStrata;
    private readonly PowerSums[] _powers;
    private readonly (FittedSums Primaries, FittedSums Strata)? _fitted;
    private readonly Accumulator _totals;
    private readonly Accumulator _weights;
    private readonly Accumulator _stratumTotals;
    private readonly Accumulator _stratumMeans;
    private readonly List<PrimaryTerm> _terms = [];

    public SparsePrimaries(WeightedSample sample, ResidualForm form)
    {
        _stage = sample.FirstStage;
        _form = form;
        _factors = sample.StratumFactors;
        var (primaries, strata) = (_stage.Units.Count, _stage.StratumSizes.Count);
        _unsampled = [.. _stage.Units.Select(unit => unit.Unsampled)];
        _leverages = PrimaryTerms.LeveragesOf(sample);
        _ofStrata = new Corrections[strata];
        _reached = new Corrections[strata];
        for (var primary = 0; primary < primaries; primary++)
        {
            _ofStrata[_stage.Strata[primary]].Add(_unsampled[primary]);
        }

        _powers = new PowerSums[strata];
        _rowsOfStrata = new int[strata];
        foreach (var primary in _stage.OfRows.Where(primary => primary >= 0))
        {
            _rowsOfStrata[_stage.Strata[primary]]++;
        }

        if (form.Coefficients > 0)
        {
            var stratumOfRow = ImmutableArray.CreateRange(_stage.OfRows, primary =>
                primary < 0 ? -1 : _stage.Strata[primary]
            );
            _fitted = (
                new(RowSums.OfGroups(_stage.OfRows, primaries), form),
                new(RowSums.OfGroups(stratumOfRow, strata), form)
            );
        }

        _totals = new(primaries);
        _weights = new(primaries);
        _stratumTotals = new(strata);
        _stratumMeans = new(strata);
    }

    /// <summary>The terms, which are valid until the next call.</summary>
    /// <param name="domain">The domain.</param>
    /// <param name="rows">Its rows in the drawn sample.</param>
    /// <param name="values">Their weighted values.</param>
    /// <param name="coefficients">Those of the regressions.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PrimaryTerms Of(
        SampledDomain domain,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> values,
        double[] coefficients
    )
    {
        Gather(domain, rows, values);
        _terms.Clear();
        _terms.EnsureCapacity(_totals.Touched.Length + _stratumTotals.Touched.Length + MostProbes);
        foreach (var primary in _totals.Touched)
        {
            _terms.Add(TermOf(primary, coefficients));
        }

        if (_fitted is null)
        {
            AddRestOfStrata();
        }
        else
        {
            AddProbes(coefficients);
        }

        return new(domain, _terms)
        {
            RowSkewness = _unsampled.Length < _stage.OfRows.Length ? SkewnessOfRows(rows, values, coefficients) : 0,
        };
    }

    // The rows outside the domain count as 0, which after a regression they nearly are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SkewnessOfRows(ReadOnlySpan<int> rows, ReadOnlySpan<double> values, double[] coefficients)
    {
        for (var place = 0; place < rows.Length; place++)
        {
            if (_stage.OfRows[rows[place]] is >= 0 and var primary)
            {
                var contribution = (_form.Own(rows[place]) * values[place]) - _form.Fitted(rows[place], coefficients);
                _powers[_stage.Strata[primary]].Add(contribution);
            }
        }

        List<PowerSums> reached = [];
        foreach (var stratum in _stratumTotals.Touched)
        {
            reached.Add(_powers[stratum] with { Count = _rowsOfStrata[stratum] });
            _powers[stratum] = default;
        }

        return PowerSums.SkewnessWithin(reached);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(SampledDomain domain, ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        _totals.Clear();
        _weights.Clear();
        _stratumTotals.Clear();
        _stratumMeans.Clear();
        var weights = domain.Sample.BaseWeights()!.Value;
        for (var place = 0; place < rows.Length; place++)
        {
            if (_stage.OfRows[rows[place]] is >= 0 and var primary)
            {
                var own = _form.Own(rows[place]) * values[place];
                _totals.Add(primary, own);
                _stratumTotals.Add(_stage.Strata[primary], own);
                _weights.Add(primary, Math.Abs(weights[domain.Rows?[place] ?? place]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PrimaryTerm TermOf(int primary, double[] coefficients)
    {
        var stratum = _stage.Strata[primary];
        var size = _ofStrata[stratum].Count;
        if (!_stratumMeans.IsTouched(stratum))
        {
            _stratumMeans.Add(
                stratum,
                (_stratumTotals[stratum] - (_fitted?.Strata.Of(stratum, coefficients) ?? 0)) / size
            );
        }

        var term = _totals[primary] - (_fitted?.Primaries.Of(primary, coefficients) ?? 0);
        return new(primary, stratum, (term - _stratumMeans[stratum]) * _factors[stratum].Stretch, _unsampled[primary])
        {
            Total = term,
            Weight = _weights[primary],
            Leverage = _leverages?[primary] ?? 0,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRestOfStrata()
    {
        foreach (var primary in _totals.Touched)
        {
            _reached[_stage.Strata[primary]].Add(_unsampled[primary]);
        }

        foreach (var stratum in _stratumTotals.Touched)
        {
            var (all, reached) = (_ofStrata[stratum], _reached[stratum]);
            _reached[stratum] = default;
            if (all.Count - reached.Count is > 0 and var rest)
            {
                var residual = PrimaryTerms.Stretched(-_stratumMeans[stratum], all.Count);
                _terms.Add(
                    new(PrimaryTerm.RestOfStratum, stratum, residual, (all.Sum - reached.Sum) / rest)
                    {
                        Count = rest,
                        SquaredUnsampled = (all.Squares - reached.Squares) / rest,
                    }
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProbes(double[] coefficients)
    {
        var reached = _terms.Count;
        var probes = Math.Min(MostProbes, _unsampled.Length);
        for (var probe = 0; probe < probes; probe++)
        {
            var primary = (int)((long)probe * _unsampled.Length / probes);
            if (!_totals.IsTouched(primary))
            {
                _terms.Add(TermOf(primary, coefficients));
            }
        }

        var each = (double)(_unsampled.Length - reached) / (_terms.Count - reached);
        for (var place = reached; place < _terms.Count; place++)
        {
            _terms[place] = _terms[place] with { Count = each };
        }
    }

    /// <summary>The finite population corrections of some primary units.</summary>
    private record struct Corrections(int Count, double Sum, double Squares)
    {
        public void Add(double unsampled) => this = new(Count + 1, Sum + unsampled, Squares + (unsampled * unsampled));
    }
}
