namespace Sampling.Testing;

/// <summary>Counts how often units and pairs are drawn, and tests a sampler's claims against the counts.</summary>
/// <param name="units">The number of units in the frame.</param>
/// <param name="pairedUnits">Pairs are counted among this many of the first units.</param>
internal sealed class DrawTally(int units, int pairedUnits)
{
    private readonly long[] _hits = new long[units];
    private readonly double[] _rows = new double[units];
    private readonly double[] _squaredRows = new double[units];
    private readonly long[,] _together = new long[pairedUnits, pairedUnits];
    private readonly List<int> _pairedInSample = [];
    private PooledErrors? _pooledUnits;
    private PooledErrors? _pooledPairs;
    private int _draws;
    private int _mostRows = 1;

    public void Add(Sample sample)
    {
        _draws++;
        _pairedInSample.Clear();
        var row = 0;
        while (row < sample.Count)
        {
            var unit = sample.Units[row];
            var firstRow = row;
            while (row < sample.Count && sample.Units[row] == unit)
            {
                row++;
            }

            Count(unit, row - firstRow);
        }

        _pooledUnits?.EndDraw();
        _pooledPairs?.EndDraw();
    }

    /// <summary>Notes which way each exact probability seems to be off so far. Later draws test that.</summary>
    public void Pool(ISampler sampler)
    {
        if (sampler.As<IInclusionProbabilities>() is { AreExact: true, InclusionProbabilities: var stated })
        {
            _pooledUnits = new(units, unit => (stated[unit], (double)_hits[unit] / _draws));
        }

        if (sampler.As<IJointProbabilities>() is { } joint)
        {
            _pooledPairs = new(pairedUnits * pairedUnits, cell =>
            {
                var (first, second) = Math.DivRem(cell, pairedUnits);
                return first < second
                    ? (joint.JointProbability(first, second), (double)_together[first, second] / _draws)
                    : (0, 0);
            });
        }
    }

    public string? InclusionFault(IInclusionProbabilities claim)
    {
        var stated = claim.InclusionProbabilities;
        for (var unit = 0; unit < units; unit++)
        {
            var share = (double)_hits[unit] / _draws;

            // Probabilities that are called approximate may be off by a tenth, and 0.02 more.
            var nearest = claim.AreExact
                ? stated[unit]
                : Math.Clamp(share, (0.9 * stated[unit]) - 0.02, (1.1 * stated[unit]) + 0.02);
            if (Chance.Contradicts(_hits[unit], _draws, nearest, units))
            {
                return Invariant(
                    $"unit {unit + 1} is stated to have {stated[unit]:G4}, but was in {share:G4} of {_draws} samples"
                );
            }
        }

        return _pooledUnits?.Fault("units");
    }

    public string? CountFault(ImmutableArray<double> stated)
    {
        for (var unit = 0; unit < units; unit++)
        {
            if (Chance.Contradicts(_rows[unit], _squaredRows[unit], _mostRows, _draws, stated[unit], units))
            {
                var mean = _rows[unit] / _draws;
                return Invariant(
                    $"unit {unit + 1} is stated to have {stated[unit]:G4} rows on average, but had {mean:G4}"
                );
            }
        }

        return null;
    }

    public string? JointFault(IJointProbabilities claim)
    {
        for (var second = 0; second < pairedUnits; second++)
        {
            for (var first = 0; first <= second; first++)
            {
                if (PairFault(claim, first, second) is { } fault)
                {
                    return fault;
                }
            }
        }

        return _pooledPairs?.Fault("pairs");
    }

    private void Count(int unit, int rows)
    {
        _hits[unit]++;
        _pooledUnits?.Hit(unit);
        _rows[unit] += rows;
        _squaredRows[unit] += rows * rows;
        _mostRows = Math.Max(_mostRows, rows);
        if (unit < pairedUnits)
        {
            foreach (var earlier in _pairedInSample)
            {
                _together[earlier, unit]++;
                _pooledPairs?.Hit((earlier * pairedUnits) + unit);
            }

            _pairedInSample.Add(unit);
        }
    }

    private string? PairFault(IJointProbabilities claim, int first, int second)
    {
        var stated = claim.JointProbability(first, second);
        var pair = Invariant($"units {first + 1} and {second + 1}");
        if (!Chance.Close(stated, claim.JointProbability(second, first), 1))
        {
            return $"{pair} get two values, by the order of asking";
        }

        var hits = first == second ? _hits[first] : _together[first, second];
        if (Chance.Contradicts(hits, _draws, stated, pairedUnits * pairedUnits))
        {
            var share = (double)hits / _draws;
            return Invariant(
                $"{pair} are stated to have {stated:G4}, but were together in {share:G4} of {_draws} samples"
            );
        }

        var bothCanBeDrawn = claim.JointProbability(first, first) > 0 && claim.JointProbability(second, second) > 0;
        return claim.AllPairsPossible && bothCanBeDrawn && stated <= 0
            ? $"all pairs are stated to be possible, but {pair} are not"
            : null;
    }
}
