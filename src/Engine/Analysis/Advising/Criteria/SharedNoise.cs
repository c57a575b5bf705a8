using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>
/// The variance that one pattern of noise adds to the error of each domain's total. Each lane of a vector is one shape
/// of the noise. Thread-safe.
/// </summary>
internal sealed class SharedNoise
{
    private readonly NoisePattern _pattern;
    private readonly int[] _domains;
    private readonly Vector256<double>[] _spreads;
    private readonly Vector256<double> _typicalSpread;

    // For each layer, each unit's cell once domains divide them, numbered across the layers.
    private readonly int[][] _cells;
    private readonly Vector256<double>[] _cellTotals;

    public SharedNoise(NoisePattern pattern, Groups domains, Vector256<double>[] spreads)
    {
        (_pattern, _domains, _spreads) = (pattern, domains.Of, spreads);
        _typicalSpread = Vector256.Sqrt(
            spreads.Aggregate(Vector256<double>.Zero, (sum, spread) => sum + (spread * spread)) / spreads.Length
        );
        Dictionary<(int Layer, int Cell, int Domain), int> numbers = [];
        int Number(int layer, int cell, int unit)
        {
            numbers.TryAdd((layer, cell, _domains[unit]), numbers.Count);
            return numbers[(layer, cell, _domains[unit])];
        }

        _cells =
        [
            .. pattern.Layers.Select(
                (layer, index) => layer.Cells.Select((cell, unit) => Number(index, cell, unit)).ToArray()
            ),
        ];
        _cellTotals = new Vector256<double>[numbers.Count];
        foreach (var (layer, cells) in pattern.Layers.Zip(_cells))
        {
            for (var unit = 0; unit < cells.Length; unit++)
            {
                _cellTotals[cells[unit]] += Loading(layer, unit);
            }
        }

        OfTotals = new Vector256<double>[domains.Labels.Count];
        foreach (var (key, cell) in numbers)
        {
            OfTotals[key.Domain] += _cellTotals[cell] * _cellTotals[cell] / _cells.Length;
        }
    }

    public Likeness Likeness => _pattern.Likeness;

    /// <summary>The variance of each domain's total.</summary>
    public Vector256<double>[] OfTotals { get; }

    /// <summary>Writes Σ (estimate − total)² over each domain's cells, which changes only in cells with a sampled unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Variances(ReadOnlySpan<int> units, ReadOnlySpan<double> weights, Span<Vector256<double>> variances)
    {
        var gaps = ArrayPool<Vector256<double>>.Shared.Rent(_cellTotals.Length);
        variances.Clear();
        for (var index = 0; index < _cells.Length; index++)
        {
            var (layer, cells) = (_pattern.Layers[index], _cells[index]);
            foreach (var unit in units)
            {
                gaps[cells[unit]] = -_cellTotals[cells[unit]];
            }

            for (var row = 0; row < units.Length; row++)
            {
                var unit = units[row];
                var term = Loading(layer, unit) * weights[row];
                ref var gap = ref gaps[cells[unit]];
                variances[_domains[unit]] += term * (term + gap + gap);
                gap += term;
            }
        }

        ArrayPool<Vector256<double>>.Shared.Return(gaps);
        for (var domain = 0; domain < variances.Length; domain++)
        {
            variances[domain] = (variances[domain] / _cells.Length) + OfTotals[domain];
        }
    }

    /// <summary>One draw of every unit's noise in one shape.</summary>
    public double[] Draw(int shape, RandomSource random)
    {
        var noise = new double[_spreads.Length];
        foreach (var layer in _pattern.Layers)
        {
            double[] effects = [.. Enumerable.Range(0, layer.Cells.Max() + 1).Select(_ => random.NextGaussian())];
            for (var unit = 0; unit < noise.Length; unit++)
            {
                noise[unit] += effects[layer.Cells[unit]] * Loading(layer, unit)[shape] / Math.Sqrt(_cells.Length);
            }
        }

        return noise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Loading(NoiseLayer layer, int unit) =>
        layer.Loadings is { } loadings ? _typicalSpread * loadings[unit] : _spreads[unit];
}
