namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One estimate's contributions, summed within the primary units of its sample.</summary>
internal sealed class PrimaryTerms
{
    // A row that all but fixes its own fitted value would otherwise count without limit.
    private const double MostLeverage = 0.75;

    private readonly SampledDomain _domain;
    private readonly double[] _terms;
    private readonly double[] _weights;
    private readonly double _certainUnits;
    private readonly double _certainTotal;

    /// <param name="domain">The domain.</param>
    /// <param name="contributions">The contribution of each row of the drawn sample.</param>
    public PrimaryTerms(SampledDomain domain, ImmutableArray<double> contributions)
    {
        _domain = domain;
        Stage = domain.Sample.FirstStage;
        _terms = new double[Stage.Units.Count];
        for (var row = 0; row < contributions.Length; row++)
        {
            if (Stage.OfRows[row] is >= 0 and var primary)
            {
                _terms[primary] += contributions[row];
            }
        }

        _weights = new double[_terms.Length];
        var weights = domain.Sample.BaseWeights()!.Value;
        for (var place = 0; place < domain.Values.Length; place++)
        {
            var row = domain.Rows?[place] ?? place;
            if (Stage.OfRows[domain.Sample.DrawnRowOf(row)] is >= 0 and var primary)
            {
                Count += _weights[primary] == 0 ? 1 : 0;
                _weights[primary] += Math.Abs(weights[row]);
            }
            else
            {
                _certainUnits += weights[row];
                _certainTotal += weights[row] * domain.Values[place];
            }
        }

        Residuals = Centred(Stage, _terms);
        RowSkewness = _terms.Length < contributions.Length ? SkewnessOfRows(contributions) : 0;
    }

    public FirstStage Stage { get; }

    /// <summary>The number of primary units that reach into the domain.</summary>
    public int Count { get; }

    /// <summary>Each primary unit's term, less the mean of its stratum.</summary>
    public double[] Residuals { get; }

    /// <summary>
    /// In a cluster sample, the skewness that the estimate would have if the rows had been drawn one by one. A few
    /// rows of each cluster can miss its large units, and the clusters' terms do not show that.
    /// </summary>
    public double RowSkewness { get; }

    /// <summary>
    /// Where strata hold pairs, whose residuals are always symmetric: the skewness of all the terms about one mean,
    /// if the strata account for less than half of their scatter. Otherwise 0.
    /// </summary>
    public double SkewnessAcrossPairs()
    {
        if (!Stage.StratumSizes.Contains(2))
        {
            return 0;
        }

        var mean = _terms.Average();
        var scatter = _terms.Sum(term => Math.Pow(term - mean, 2));
        var withinStrata = Residuals.Sum(residual => residual * residual);
        return withinStrata > scatter / 2 ? _terms.Sum(term => Math.Pow(term - mean, 3)) / Math.Pow(scatter, 1.5) : 0;
    }

    /// <summary>Terms less their stratum's mean, and stretched so that their squares sum to the variance with replacement.</summary>
    public static double[] Centred(FirstStage stage, double[] terms)
    {
        var means = new double[stage.StratumSizes.Count];
        for (var primary = 0; primary < terms.Length; primary++)
        {
            means[stage.Strata[primary]] += terms[primary];
        }

        var residuals = new double[terms.Length];
        for (var primary = 0; primary < terms.Length; primary++)
        {
            var size = stage.StratumSizes[stage.Strata[primary]];
            var gap = terms[primary] - (means[stage.Strata[primary]] / size);
            residuals[primary] = size > 1 ? gap * Math.Sqrt(size / (size - 1.0)) : 0;
        }

        return residuals;
    }

    /// <summary>The domain's primary units less its strata, as in R's survey package, but at least 1 where it has two primary units.</summary>
    public double DomainFreedom()
    {
        var reached = Enumerable.Range(0, _weights.Length).Where(primary => _weights[primary] > 0);
        var strata = reached
            .Select(primary => Stage.Strata[primary])
            .Distinct()
            .Count(stratum => Stage.StratumSizes[stratum] > 1);
        return Count < 2 ? 0 : Math.Max(1, Count - strata);
    }

    /// <param name="isRelativeToSize">Whether the statistic divides by the domain's estimated size, which gives heavy units leverage.</param>
    public ErrorShape Shape(bool isRelativeToSize)
    {
        var (second, third, fourth) = (0.0, 0.0, 0.0);
        var (weight, squaredWeight, sampled) = (0.0, 0.0, 0.0);
        for (var primary = 0; primary < _terms.Length; primary++)
        {
            var unsampled = Stage.Units[primary].Unsampled;
            var residual = Residuals[primary];
            var square = unsampled * residual * residual;
            var size = Stage.StratumSizes[Stage.Strata[primary]];
            second += square;
            third += unsampled * square * residual * CubeCorrection(size);
            fourth += square * square * size / Math.Max(1, size - 1);
            weight += _weights[primary];
            squaredWeight += _weights[primary] * _weights[primary];
            sampled += _weights[primary] * _weights[primary] * (1 - unsampled);
        }

        var scale = UnitScale(weight);
        return new()
        {
            Skewness = second > 0 ? third / (second * Math.Sqrt(second)) : 0,

            // For normal terms the mean of `fourth` is 3/(ν + 2) times the square of `second`.
            EffectiveFreedom = second > 0 ? (3 * second * second / fourth) - 2 : double.PositiveInfinity,
            LeverageFactor = second > 0 ? LeverageFactor(isRelativeToSize, weight + _certainUnits) : 1,
            EffectiveSize = weight > 0 ? weight * weight / squaredWeight : 0,
            SampledShare = weight > 0 ? SampledShare(sampled / squaredWeight) : 1,
            RandomUnits = weight * scale,
            Units = (weight + _certainUnits) * scale,
            CertainTotal = _certainTotal * scale,
        };
    }

    private double SkewnessOfRows(ImmutableArray<double> contributions)
    {
        // The sums of the powers 0 to 3, for each stratum.
        var powers = new (double Count, double Sum, double Squares, double Cubes)[Stage.StratumSizes.Count];
        for (var row = 0; row < contributions.Length; row++)
        {
            if (Stage.OfRows[row] is >= 0 and var primary)
            {
                var term = contributions[row];
                ref var sums = ref powers[Stage.Strata[primary]];
                sums = (
                    sums.Count + 1,
                    sums.Sum + term,
                    sums.Squares + (term * term),
                    sums.Cubes + (term * term * term)
                );
            }
        }

        var (second, third) = (0.0, 0.0);
        foreach (var (count, sum, squares, cubes) in powers)
        {
            var mean = sum / count;
            second += squares - (sum * mean);
            third += cubes - (3 * mean * squares) + (2 * mean * mean * sum);
        }

        var isRounding = second <= 1e-9 * powers.Sum(sums => sums.Squares);
        return isRounding ? 0 : third / (second * Math.Sqrt(second));
    }

    // Centring within a small stratum shrinks the cubes more than the squares. This makes their sum unbiased.
    private static double CubeCorrection(int size) => size > 2 ? Math.Sqrt(size * (size - 1.0)) / (size - 2) : 0;

    // What is sampled within a cluster says little of the rest of it, so only whole units count as seen.
    private double SampledShare(double share) =>
        Stage.Units.Count == _domain.Sample.Drawn.Count || Stage.Units.All(unit => unit.Size == 1) ? share : 0;

    // An estimator that calibrates has its own idea of the domain's size, which counts must agree with.
    private double UnitScale(double randomUnits)
    {
        if (!_domain.IsIndicator || _domain.Sample.Plan.IsExpansion)
        {
            return 1;
        }

        var own = _domain.Total(ImmutableArray.CreateRange(_domain.Values, _ => 1.0));
        return own > 0 ? own / (randomUnits + _certainUnits) : 1;
    }

    private double LeverageFactor(bool isRelativeToSize, double size)
    {
        var fitted = FittedLeverages();
        if ((fitted is null && !isRelativeToSize) || Count < 2)
        {
            return 1;
        }

        var (plain, deleted) = (0.0, 0.0);
        for (var primary = 0; primary < _terms.Length; primary++)
        {
            var leverage = Math.Max(fitted?[primary] ?? 0, isRelativeToSize ? _weights[primary] / size : 0);
            var square = Stage.Units[primary].Unsampled * Residuals[primary] * Residuals[primary];
            plain += square;
            deleted += square / Math.Pow(1 - Math.Min(leverage, MostLeverage), 2);
        }

        // A plain mean's leverages are all 1/n, and its standard error already allows for that.
        var even = (1 - (1.0 / _terms.Length)) * (1 - (1.0 / (isRelativeToSize ? Count : _terms.Length)));
        return Math.Sqrt(Math.Max(1, even * deleted / plain));
    }

    private double[]? FittedLeverages()
    {
        if (_domain.Sample.Leverages is not { } ofRows)
        {
            return null;
        }

        var leverages = new double[_terms.Length];
        for (var row = 0; row < ofRows.Length; row++)
        {
            if (Stage.OfRows[_domain.Sample.DrawnRowOf(row)] is >= 0 and var primary)
            {
                leverages[primary] += ofRows[row];
            }
        }

        return leverages;
    }
}
