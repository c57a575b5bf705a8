using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>One way in which a variable may depart from its column.</summary>
/// <param name="Shape">Which of its model's powers the noise grows with.</param>
/// <param name="Pattern">Which pattern half of the noise follows, or -1 if all is independent.</param>
/// <param name="Departure">The line and the strength of the noise.</param>
internal sealed record DepartureCase(int Shape, int Pattern, Departure Departure);

/// <summary>
/// The squared errors to expect of a variable's domain totals from a weighted sample, in closed form (Isaki and Fuller
/// 1982). Thread-safe.
/// </summary>
internal sealed class AnticipatedVariable
{
    private const double SharedPart = 0.5;

    private readonly ImmutableArray<double> _values;
    private readonly Vector256<double>[] _spreads;
    private readonly SharedNoise[] _patterns;
    private readonly DomainSums[] _sums;

    public AnticipatedVariable(Frame frame, AdviceTarget target, AdviceRequest request)
    {
        Target = target;
        Domains = Groups.By(frame, target.By);
        _values = frame.Numbers(target.Column);
        _spreads = [.. _values.Select(Spreads)];
        var patterns = target.Proxy is null ? [] : NoisePattern.Of(frame, target.Column, request);
        _patterns = [.. patterns.Select(pattern => new SharedNoise(pattern, Domains, _spreads))];
        _sums =
        [
            .. Enumerable
                .Range(0, frame.Count)
                .GroupBy(unit => Domains.Of[unit])
                .OrderBy(domain => domain.Key)
                .Select(Sums),
        ];
    }

    public AdviceTarget Target { get; }

    public Groups Domains { get; }

    public IEnumerable<Likeness> Likenesses => _patterns.Select(pattern => pattern.Likeness);

    /// <summary>For each closeness every shape and pattern, starting with the middle shape and independent noise.</summary>
    public DepartureCase[] Cases(IEnumerable<double>? closenesses = null) =>
        Target.Proxy is not { } proxy
            ? [new(0, -1, new(0, 1, 0))]
            :
            [
                .. from closeness in closenesses ?? proxy.Closenesses
                from shape in Enumerable.Range(0, ProxyModel.Shapes)
                from pattern in Enumerable.Range(-1, _patterns.Length + 1)
                select new DepartureCase(shape, pattern, proxy.At(shape, closeness)),
            ];

    public double ExpectedTotal(Departure departure, int domain) =>
        (departure.Intercept * _sums[domain].Units) + (departure.Slope * _sums[domain].Total);

    /// <summary>The sum of the absolute values that are expected in a domain, or a little more.</summary>
    public double Magnitude(Departure departure, int domain) =>
        (Math.Abs(departure.Intercept) * _sums[domain].Units) + (Math.Abs(departure.Slope) * _sums[domain].Magnitude);

    public double Expected(Departure departure, int unit) => departure.Intercept + (departure.Slope * _values[unit]);

    /// <summary>Writes each domain's squared error in each case, and gives the expected error of the very first.</summary>
    /// <param name="sample">The weighted sample.</param>
    /// <param name="cases">The cases.</param>
    /// <param name="squares">Takes the domains of case c from c × <paramref name="stride"/> on.</param>
    /// <param name="stride">The distance between cases.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Errors(WeightedUnits sample, DepartureCase[] cases, Span<double> squares, int stride)
    {
        var count = _sums.Length;
        var (inUnits, inTotal) = LineErrors(sample);
        var variances = new Vector256<double>[(_patterns.Length + 1) * count];
        IndependentVariances(sample, variances);
        for (var pattern = 0; pattern < _patterns.Length; pattern++)
        {
            _patterns[pattern].Variances(sample.Units, sample.Weights, variances.AsSpan((pattern + 1) * count, count));
        }

        var first = 0.0;
        for (var index = cases.Length - 1; index >= 0; index--)
        {
            var (shape, pattern, departure) = cases[index];
            for (var domain = count - 1; domain >= 0; domain--)
            {
                var error =
                    sample.Constant + (departure.Intercept * inUnits[domain]) + (departure.Slope * inTotal[domain]);
                first = Math.Abs(error) <= 1e-13 * Magnitude(departure, domain) ? 0 : error;
                var noise = Mixed(variances[domain][shape], variances[((pattern + 1) * count) + domain][shape]);
                squares[(index * stride) + domain] =
                    (first * first)
                    + (noise > 1e-11 * _sums[domain].Squares[shape] ? departure.Noise * departure.Noise * noise : 0);
            }
        }

        return first;
    }

    /// <summary>The expected variance among all units of the variable, set to 0 outside a domain.</summary>
    public double UnitVariance(DepartureCase @case, int domain)
    {
        var (shape, pattern, departure) = @case;
        var (sums, units) = (_sums[domain], _values.Length);
        var mean = ExpectedTotal(departure, domain) / sums.Units;
        var ofLine =
            (departure.Slope * departure.Slope * sums.Deviations)
            + (mean * mean * sums.Units * (units - sums.Units) / units);
        var ofTotal = Mixed(
            sums.Squares[shape],
            pattern < 0 ? sums.Squares[shape] : _patterns[pattern].OfTotals[domain][shape]
        );
        var ofNoise = departure.Noise * departure.Noise * Math.Max(0, sums.Squares[shape] - (ofTotal / units));
        return (ofLine + ofNoise) / Math.Max(1, units - 1);
    }

    /// <summary>
    /// The least anticipated variance of each domain's total that a design with these probabilities can have (Godambe
    /// and Joshi 1965). For a known variable it is that of Poisson sampling with a ratio to the sample size.
    /// </summary>
    public double[] Bounds(DepartureCase @case, ImmutableArray<double> probabilities, double rate)
    {
        var bounds = new double[_sums.Length];
        var ratio = Target.Proxy is null && _sums.Length == 1 ? _sums[0].Total / probabilities.Sum() : 0;
        for (var unit = 0; unit < _values.Length; unit++)
        {
            var deviation = Target.Proxy is null
                ? _values[unit] - (ratio * probabilities[unit])
                : @case.Departure.Noise * _spreads[unit][@case.Shape];
            bounds[Domains.Of[unit]] += deviation * deviation * ((1 / (rate * probabilities[unit])) - 1);
        }

        return bounds;
    }

    /// <summary>The values of one population that a case can give.</summary>
    public ImmutableArray<double> Draw(DepartureCase @case, RandomSource random)
    {
        var shared = @case.Pattern < 0 ? null : _patterns[@case.Pattern].Draw(@case.Shape, random);
        double Noise(int unit)
        {
            var own = _spreads[unit][@case.Shape] * random.NextGaussian();
            return shared is null ? own : (Math.Sqrt(1 - SharedPart) * own) + (Math.Sqrt(SharedPart) * shared[unit]);
        }

        return
        [
            .. Enumerable
                .Range(0, _values.Length)
                .Select(unit => Expected(@case.Departure, unit) + (@case.Departure.Noise * Noise(unit))),
        ];
    }

    private static double Mixed(double independent, double shared) =>
        ((1 - SharedPart) * independent) + (SharedPart * shared);

    // The errors in each domain's number of units, and in its total of the column.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] InUnits, double[] InTotal) LineErrors(WeightedUnits sample)
    {
        var inUnits = Array.ConvertAll(_sums, sums => -(double)sums.Units);
        var inTotal = Array.ConvertAll(_sums, sums => -sums.Total);
        for (var row = 0; row < sample.Units.Length; row++)
        {
            var unit = sample.Units[row];
            inUnits[Domains.Of[unit]] += sample.Weights[row];
            inTotal[Domains.Of[unit]] += sample.Weights[row] * _values[unit];
        }

        return (inUnits, inTotal);
    }

    // Σ (w − 1)²σ² over the frame, where a unit's weight is that of all its rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IndependentVariances(WeightedUnits sample, Span<Vector256<double>> variances)
    {
        for (var domain = 0; domain < _sums.Length; domain++)
        {
            variances[domain] = _sums[domain].Squares;
        }

        var earlier = 0.0;
        for (var row = 0; row < sample.Units.Length; row++)
        {
            var (unit, weight) = (sample.Units[row], sample.Weights[row]);
            earlier = row > 0 && sample.Units[row - 1] == unit ? earlier + sample.Weights[row - 1] : 0;
            variances[Domains.Of[unit]] += _spreads[unit] * _spreads[unit] * (weight * (weight + (2 * earlier) - 2));
        }
    }

    private Vector256<double> Spreads(double value) =>
        Target.Proxy is { Powers: var powers } proxy
            ? Vector256.Create(
                proxy.Spread(value, powers[0]),
                proxy.Spread(value, powers[1]),
                proxy.Spread(value, powers[2]),
                0
            )
            : Vector256<double>.Zero;

    private DomainSums Sums(IEnumerable<int> units)
    {
        List<double> values = [.. units.Select(unit => _values[unit])];
        var mean = values.Average();
        return new(
            values.Count,
            values.Sum(),
            values.Sum(Math.Abs),
            values.Sum(value => (value - mean) * (value - mean)),
            units.Aggregate(Vector256<double>.Zero, (sum, unit) => sum + (_spreads[unit] * _spreads[unit]))
        );
    }

    /// <param name="Units">A domain's number of units.</param>
    /// <param name="Total">Its total of the column.</param>
    /// <param name="Magnitude">The total of the absolute values.</param>
    /// <param name="Deviations">The sum of their squared deviations from the mean.</param>
    /// <param name="Squares">The sum of the squared spreads, in each shape.</param>
    private sealed record DomainSums(
        int Units,
        double Total,
        double Magnitude,
        double Deviations,
        Vector256<double> Squares
    );
}
