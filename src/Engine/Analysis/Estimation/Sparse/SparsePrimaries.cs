using System.Runtime.InteropServices;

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
    private readonly int[] _rowsOfStrata;
    private readonly (FittedSums Primaries, FittedSums Strata)? _fitted;

    // Of the present domain. Its own primary units and strata are numbered first.
    private readonly Renumbering _primaries;
    private readonly Renumbering _strata;
    private readonly List<int> _termOfPlace = [];
    private readonly List<int> _stratumOfTerm = [];
    private readonly List<PrimaryTerm> _terms = [];
    private readonly Scratch _totals = new();
    private readonly Scratch _means = new();
    private int[] _rows = [];
    private int _reachedStrata;
    private DomainReach _reach;

    public SparsePrimaries(WeightedSample sample, ResidualForm form)
    {
        _stage = sample.FirstStage;
        _form = form;
        _factors = sample.StratumFactors;
        _leverages = PrimaryTerms.LeveragesOf(sample);
        var (primaries, strata) = (_stage.Units.Count, _stage.StratumSizes.Count);
        _primaries = new(primaries);
        _strata = new(strata);
        _unsampled = new double[primaries];
        _ofStrata = new Corrections[strata];
        for (var primary = 0; primary < primaries; primary++)
        {
            _unsampled[primary] = _stage.Units[primary].Unsampled;
            _ofStrata[_stage.Strata[primary]].Add(_unsampled[primary]);
        }

        var stratumOfRow = new int[_stage.OfRows.Length];
        _rowsOfStrata = new int[strata];
        for (var row = 0; row < stratumOfRow.Length; row++)
        {
            stratumOfRow[row] = _stage.OfRows[row] is >= 0 and var primary ? _stage.Strata[primary] : -1;
            if (stratumOfRow[row] >= 0)
            {
                _rowsOfStrata[stratumOfRow[row]]++;
            }
        }

        if (form.Coefficients > 0)
        {
            _fitted = (
                new(RowSums.OfGroups(_stage.OfRows, primaries), form),
                new(RowSums.OfGroups(stratumOfRow.Freeze(), strata), form)
            );
        }
    }

    /// <summary>Turns to a domain, and lays out all of its terms that does not depend on the values.</summary>
    public void Focus(DomainRows domain)
    {
        _rows = domain.Drawn;
        var weights = NumberPrimaries(domain.BaseWeights);
        _strata.Clear();
        _terms.Clear();
        _terms.EnsureCapacity(_primaries.Count + MostProbes);
        _stratumOfTerm.Clear();
        for (var term = 0; term < _primaries.Count; term++)
        {
            Add(TermOf(_primaries.Items[term]) with { Weight = weights[term] });
        }

        _reachedStrata = _strata.Count;
        _reach = DomainReach.Of(_terms, _factors);
        if (_fitted is not { } fitted)
        {
            AddRestOfStrata();
            return;
        }

        AddProbes();
        fitted.Primaries.Choose(_primaries.Items);
        fitted.Strata.Choose(_strata.Items);
    }

    /// <summary>The terms, which are valid until the next call.</summary>
    /// <param name="domain">The domain.</param>
    /// <param name="values">The weighted values of its rows.</param>
    /// <param name="coefficients">Those of the regressions.</param>
    public PrimaryTerms Of(SampledDomain domain, ReadOnlySpan<double> values, double[] coefficients)
    {
        var terms = CollectionsMarshal.AsSpan(_terms);
        var termOfPlace = CollectionsMarshal.AsSpan(_termOfPlace);
        var stratumOfTerm = CollectionsMarshal.AsSpan(_stratumOfTerm);
        var totals = _totals.Zeros(terms.Length);
        var means = _means.Zeros(_strata.Count);
        for (var place = 0; place < values.Length; place++)
        {
            if (termOfPlace[place] is >= 0 and var term)
            {
                var own = _form.Own(_rows[place]) * values[place];
                totals[term] += own;
                means[stratumOfTerm[term]] += own;
            }
        }

        if (_fitted is { } fitted)
        {
            Numerics.Vectors.AddScaled(totals, -1, fitted.Primaries.Of(coefficients));
            Numerics.Vectors.AddScaled(means, -1, fitted.Strata.Of(coefficients));
        }

        for (var stratum = 0; stratum < means.Length; stratum++)
        {
            means[stratum] /= _ofStrata[_strata.Items[stratum]].Count;
        }

        for (var term = 0; term < terms.Length; term++)
        {
            ref var entry = ref terms[term];
            entry.Total = totals[term];
            entry.Residual = (totals[term] - means[stratumOfTerm[term]]) * _factors[entry.Stratum].Stretch;
        }

        var hasClusters = _unsampled.Length < _stage.OfRows.Length;
        return new(domain, _terms, _reach) { RowSkewness = hasClusters ? SkewnessOfRows(values, coefficients) : 0 };
    }

    /// <summary>Numbers the primary units that the rows lie in, and gives the weight of the rows in each.</summary>
    private Span<double> NumberPrimaries(ImmutableArray<double> ofRows)
    {
        var weights = _totals.Zeros(_rows.Length);
        _primaries.Clear();
        _termOfPlace.Clear();
        _termOfPlace.EnsureCapacity(_rows.Length);
        for (var place = 0; place < _rows.Length; place++)
        {
            var term = _stage.OfRows[_rows[place]] is >= 0 and var primary ? _primaries.Of(primary) : -1;
            _termOfPlace.Add(term);
            if (term >= 0)
            {
                weights[term] += Math.Abs(ofRows[place]);
            }
        }

        return weights;
    }

    // The rows outside the domain count as 0, which after a regression they nearly are.
    private double SkewnessOfRows(ReadOnlySpan<double> values, double[] coefficients)
    {
        var powers = new PowerSums[_reachedStrata];
        for (var place = 0; place < values.Length; place++)
        {
            if (_termOfPlace[place] is >= 0 and var term)
            {
                var row = _rows[place];
                powers[_stratumOfTerm[term]].Add((_form.Own(row) * values[place]) - _form.Fitted(row, coefficients));
            }
        }

        for (var stratum = 0; stratum < powers.Length; stratum++)
        {
            powers[stratum].Count = _rowsOfStrata[_strata.Items[stratum]];
        }

        return PowerSums.SkewnessWithin(powers);
    }

    private PrimaryTerm TermOf(int primary) =>
        new(primary, _stage.Strata[primary], 0, _unsampled[primary]) { Leverage = _leverages?[primary] ?? 0 };

    private void Add(in PrimaryTerm term)
    {
        _terms.Add(term);
        _stratumOfTerm.Add(_strata.Of(term.Stratum));
    }

    private void AddRestOfStrata()
    {
        var reached = new Corrections[_strata.Count];
        var terms = CollectionsMarshal.AsSpan(_terms);
        for (var term = 0; term < terms.Length; term++)
        {
            reached[_stratumOfTerm[term]].Add(terms[term].Unsampled);
        }

        for (var number = 0; number < reached.Length; number++)
        {
            var stratum = _strata.Items[number];
            var all = _ofStrata[stratum];
            if (all.Count - reached[number].Count is > 0 and var rest)
            {
                var unsampled = (all.Sum - reached[number].Sum) / rest;
                var squared = (all.Squares - reached[number].Squares) / rest;
                Add(new(PrimaryTerm.RestOfStratum, stratum, 0, unsampled) { Count = rest, SquaredUnsampled = squared });
            }
        }
    }

    private void AddProbes()
    {
        var reached = _primaries.Count;
        var probes = Math.Min(MostProbes, _unsampled.Length);
        for (var probe = 0; probe < probes; probe++)
        {
            _primaries.Of((int)((long)probe * _unsampled.Length / probes));
        }

        var each = (double)(_unsampled.Length - reached) / (_primaries.Count - reached);
        foreach (var primary in _primaries.Items[reached..])
        {
            Add(TermOf(primary) with { Count = each });
        }
    }

    /// <summary>The finite population corrections of some primary units.</summary>
    private record struct Corrections(int Count, double Sum, double Squares)
    {
        public void Add(double unsampled) => this = new(Count + 1, Sum + unsampled, Squares + (unsampled * unsampled));
    }
}
