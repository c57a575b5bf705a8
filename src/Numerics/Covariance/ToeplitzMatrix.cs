using System.Numerics;

namespace Sampling.Numerics;

/// <summary>
/// Correlations by lag, from a table. Each operation goes by the band, the Fourier transform, the recurrence or Schur's
/// algorithm, whichever is cheapest.
/// </summary>
internal sealed class ToeplitzMatrix : CorrelationMatrix
{
    private const double Negligible = 1e-18;
    private const int LongestSpan = 1 << 26,
        LongestUnbroken = 50_000;
    private readonly double[] _lags;
    private readonly ImmutableArray<double> _recurrence;
    private readonly int[] _places;
    private readonly int[]? _firstColumns;
    private readonly int _origin,
        _span;
    private Circulant? _circulant;

    private ToeplitzMatrix(double[] lags, ImmutableArray<double> recurrence, int[] places)
        : base(places.Length)
    {
        _lags = lags;
        _recurrence = recurrence;
        _places = places;
        (_origin, _span) = Count == 0 ? (0, 1) : (places.Min(), places.Max() - places.Min() + 1);
        var firstColumns = new int[Count];
        for (int i = 0, first = 0; i < Count; i++)
        {
            if (i > 0 && places[i] < places[i - 1])
            {
                (Entries, Width) = (base.Entries, Count);
                return;
            }

            while (places[i] - places[first] >= lags.Length)
            {
                first++;
            }

            firstColumns[i] = first;
            Entries = Entries + i - first + 1;
            Width = Math.Max(Width, i - first + 1);
        }

        _firstColumns = firstColumns;
    }

    public override double ProductCost => Math.Min(Entries, FourierCost);

    protected override double Entries { get; }

    protected override int Width { get; }

    private int Reach => Math.Min(_lags.Length, _span);

    private double FourierCost =>
        3.0 * Circulant.SizeFor(Reach, _span) * BitOperations.TrailingZeroCount(Circulant.SizeFor(Reach, _span));

    private Circulant Circulant => _circulant ??= new(_lags.AsSpan(0, Reach), _span);

    private bool Recurs =>
        !_recurrence.IsDefaultOrEmpty
        && _firstColumns is not null
        && _recurrence.Length < _span
        && 8.0 * _span * _recurrence.Length * _recurrence.Length < FactorCost;

    public override double this[int first, int second] => At(Math.Abs(_places[first] - _places[second]));

    /// <summary>The matrix, or null if the units are too sparse for a table of all lags to pay.</summary>
    public static ToeplitzMatrix? TryOf(IStationaryCorrelation correlation, int count)
    {
        int[] places = [.. Enumerable.Range(0, count).Select(correlation.Place)];
        var span = count == 0 ? 1L : 1L + places.Max() - places.Min();
        if (span > Math.Min((long)count * count, LongestSpan))
        {
            return null;
        }

        var (lags, reach) = (new double[span], 0);
        for (var lag = 0; lag < span; lag++)
        {
            var value = correlation.AtLag(lag);
            if (!(Math.Abs(value) < Negligible))
            {
                (lags[lag], reach) = (value, lag + 1);
            }
        }

        return new(lags[..reach], correlation.Recurrence, places);
    }

    public override CorrelationMatrix Subset(ReadOnlySpan<int> units) =>
        new ToeplitzMatrix(_lags, _recurrence, Take(_places, units));

    public override void Row(int unit, int start, Span<double> row)
    {
        var place = _places[unit];
        var others = _places.AsSpan(start, row.Length);
        for (var k = 0; k < row.Length; k++)
        {
            row[k] = At(Math.Abs(place - others[k]));
        }
    }

    public override void Multiply(double[][] vectors, double[][] results)
    {
        // Visiting an entry costs more than using it, and a block of vectors shares the visit.
        if (Entries * (1 + (vectors.Length / 4.0)) <= FourierCost * ((vectors.Length + 1) / 2))
        {
            base.Multiply(vectors, results);
            return;
        }

        var pair = new Complex[Circulant.Size];
        for (var k = 0; k < vectors.Length; k += 2)
        {
            var second = k + 1 < vectors.Length ? k + 1 : k;

            // Each part is scaled to its own size, or the rounding of a large one would swamp a small one.
            double real = Size(vectors[k]),
                imaginary = Size(vectors[second]);
            Array.Clear(pair);
            for (var i = 0; i < Count; i++)
            {
                pair[_places[i] - _origin] = new(vectors[k][i] / real, vectors[second][i] / imaginary);
            }

            Circulant.Multiply(pair);
            for (var i = 0; i < Count; i++)
            {
                var product = pair[_places[i] - _origin];
                results[second][i] = product.Imaginary * imaginary;
                results[k][i] = product.Real * real;
            }
        }
    }

    public override SquareRoot? TryFactor(double ridge)
    {
        if (Recurs)
        {
            return RecurrenceFilter.Factor(
                _recurrence,
                [.. Enumerable.Range(0, _recurrence.Length).Select(At)],
                _places,
                ridge
            );
        }

        var isUnbroken = _firstColumns is not null && _span == Count;
        var schurIsCheaper = Count <= LongestUnbroken && 10.0 * Count * Count < FactorCost;
        if (isUnbroken && schurIsCheaper)
        {
            return SchurFactor.Factor([1 + ridge, .. Enumerable.Range(1, Count - 1).Select(At)]);
        }

        return base.TryFactor(ridge);
    }

    public override Action<RandomSource, Span<double>> NoiseSource()
    {
        if (Recurs || (Entries <= FourierCost && Count <= CovarianceMatrix.MostFactored) || !Circulant.IsDefinite)
        {
            return base.NoiseSource();
        }

        return (random, noise) =>
        {
            var field = Circulant.Draw(random);
            for (var i = 0; i < Count; i++)
            {
                noise[i] = field[_places[i] - _origin].Real;
            }
        };
    }

    protected override int FirstColumn(int row) => _firstColumns?[row] ?? 0;

    private static double Size(double[] x) => Math.Sqrt(Vectors.Dot(x, x)) is > 0 and var size ? size : 1;

    private double At(int lag) => (uint)lag < (uint)_lags.Length ? _lags[lag] : 0;
}
