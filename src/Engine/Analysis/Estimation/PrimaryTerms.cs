using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One estimate's contributions, summed within the primary units of its sample.</summary>
internal sealed class PrimaryTerms
{
    // A row that all but fixes its own fitted value would otherwise count without limit.
    private const double MostLeverage = 0.75;

    private readonly SampledDomain _domain;
    private readonly List<PrimaryTerm> _terms;
    private readonly DomainReach _reach;
    private readonly double _certainUnits;
    private readonly double _certainTotal;

    /// <param name="domain">The domain.</param>
    /// <param name="terms">Terms that stand for all the primary units. Those of a stratum may be left out if they are 0.</param>
    /// <param name="reach">How far the domain reaches among them.</param>
    public PrimaryTerms(SampledDomain domain, List<PrimaryTerm> terms, DomainReach reach)
    {
        _domain = domain;
        _terms = terms;
        _reach = reach;
        Stage = domain.Sample.FirstStage;

        var weights = domain.Members.BaseWeights;
        foreach (var place in domain.Members.CertainPlaces)
        {
            _certainUnits += weights[place];
            _certainTotal += weights[place] * domain.Values[place];
        }
    }

    public FirstStage Stage { get; }

    /// <summary>The number of primary units that reach into the domain.</summary>
    public int Count => _reach.Primaries;

    /// <summary>
    /// In a cluster sample, the skewness that the estimate would have if the rows had been drawn one by one. A few
    /// rows of each cluster can miss its large units, and the clusters' terms do not show that.
    /// </summary>
    public double RowSkewness { get; init; }

    private ReadOnlySpan<PrimaryTerm> Terms => CollectionsMarshal.AsSpan(_terms);

    /// <param name="domain">The domain.</param>
    /// <param name="contributions">The contribution of each row of the drawn sample.</param>
    public static PrimaryTerms Of(SampledDomain domain, ImmutableArray<double> contributions)
    {
        var sample = domain.Sample;
        var stage = sample.FirstStage;
        var totals = new double[stage.Units.Count];
        for (var row = 0; row < contributions.Length; row++)
        {
            if (stage.OfRows[row] is >= 0 and var primary)
            {
                totals[primary] += contributions[row];
            }
        }

        var weights = new double[totals.Length];
        var ofRows = sample.BaseWeights()!.Value;
        for (var place = 0; place < domain.Values.Length; place++)
        {
            var row = domain.Rows?[place] ?? place;
            if (stage.OfRows[sample.DrawnRowOf(row)] is >= 0 and var primary)
            {
                weights[primary] += Math.Abs(ofRows[row]);
            }
        }

        var residuals = Centred(stage, totals);
        var leverages = LeveragesOf(sample);
        List<PrimaryTerm> terms = new(totals.Length);
        for (var primary = 0; primary < totals.Length; primary++)
        {
            terms.Add(
                new(primary, stage.Strata[primary], residuals[primary], stage.Units[primary].Unsampled)
                {
                    Total = totals[primary],
                    Weight = weights[primary],
                    Leverage = leverages?[primary] ?? 0,
                }
            );
        }

        return new(domain, terms, DomainReach.Of(terms, sample.StratumFactors))
        {
            RowSkewness = totals.Length < contributions.Length ? SkewnessOfRows(stage, contributions) : 0,
        };
    }

    /// <summary>The leverage of each primary unit, where a model is fitted.</summary>
    public static double[]? LeveragesOf(WeightedSample sample)
    {
        if (sample.Leverages is not { } ofRows)
        {
            return null;
        }

        var leverages = new double[sample.FirstStage.Units.Count];
        for (var row = 0; row < ofRows.Length; row++)
        {
            if (sample.FirstStage.OfRows[sample.DrawnRowOf(row)] is >= 0 and var primary)
            {
                leverages[primary] += ofRows[row];
            }
        }

        return leverages;
    }

    /// <summary>A term less its stratum's mean, stretched so that the squares sum to the variance with replacement.</summary>
    public static double Stretched(double gap, int stratumSize) =>
        stratumSize > 1 ? gap * Math.Sqrt(stratumSize / (stratumSize - 1.0)) : 0;

    /// <summary>What centring within a stratum of some size is made up for by.</summary>
    public static StratumFactors FactorsOf(int size) =>
        new(Stretched(1, size), CubeCorrection(size), (double)size / Math.Max(1, size - 1));

    /// <summary>Terms less their stratum's mean, and <see cref="Stretched"/>.</summary>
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
            residuals[primary] = Stretched(terms[primary] - (means[stage.Strata[primary]] / size), size);
        }

        return residuals;
    }

    /// <summary>The domain's primary units less its strata, as in R's survey package, but at least 1 where it has two primary units.</summary>
    public double DomainFreedom() => Count < 2 ? 0 : Math.Max(1, Count - _reach.Strata);

    /// <summary>
    /// Where strata hold pairs, whose residuals are always symmetric: the skewness of all the terms about one mean,
    /// if the strata account for less than half of their scatter. Otherwise 0.
    /// </summary>
    public double SkewnessAcrossPairs()
    {
        if (!_domain.Sample.HasPairs)
        {
            return 0;
        }

        var primaries = Stage.Units.Count;
        var mean = _terms.Sum(term => term.Count * term.Total) / primaries;
        var unlisted = primaries - _terms.Sum(term => term.Count);
        double Moment(int power) =>
            _terms.Sum(term => term.Count * Math.Pow(term.Total - mean, power)) + (unlisted * Math.Pow(-mean, power));

        var scatter = Moment(2);
        var withinStrata = _terms.Sum(term => term.Count * term.Residual * term.Residual);
        return withinStrata > scatter / 2 ? Moment(3) / Math.Pow(scatter, 1.5) : 0;
    }

    /// <summary>The correlation over all the primary units between a function of the residuals and a column.</summary>
    public double Correlation(PrimaryColumn column, Func<double, double> ofResidual)
    {
        var ofRest = _terms
            .Where(term => term.Primary == PrimaryTerm.RestOfStratum)
            .ToDictionary(term => term.Stratum, term => ofResidual(term.Residual));
        var (sum, squares, products) = (0.0, 0.0, 0.0);
        foreach (ref readonly var term in Terms)
        {
            var value = ofResidual(term.Residual);
            sum += term.Count * value;
            squares += term.Count * value * value;

            // The rest of a stratum is taken as all of it, and a listed unit then adds only how it differs.
            products +=
                term.Primary == PrimaryTerm.RestOfStratum
                    ? value * column.OfStrata[term.Stratum]
                    : term.Count * (value - ofRest.GetValueOrDefault(term.Stratum)) * column.Centred[term.Primary];
        }

        return products / Math.Sqrt((squares - (sum * sum / Stage.Units.Count)) * column.Squares);
    }

    /// <param name="isRelativeToSize">Whether the statistic divides by the domain's estimated size, which gives heavy units leverage.</param>
    public ErrorShape Shape(bool isRelativeToSize)
    {
        var (second, third, fourth) = (0.0, 0.0, 0.0);
        var (weight, squaredWeight, sampled) = (0.0, 0.0, 0.0);
        var factors = _domain.Sample.StratumFactors;
        foreach (ref readonly var term in Terms)
        {
            var square = term.Residual * term.Residual;
            second += term.Count * term.Unsampled * square;
            third += term.Count * term.SquaredUnsampled * square * term.Residual * factors[term.Stratum].Cubes;
            fourth += term.Count * term.SquaredUnsampled * square * square * factors[term.Stratum].FourthPowers;
            weight += term.Weight;
            squaredWeight += term.Weight * term.Weight;
            sampled += term.Weight * term.Weight * (1 - term.Unsampled);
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

    private static double SkewnessOfRows(FirstStage stage, ImmutableArray<double> contributions)
    {
        var powers = new PowerSums[stage.StratumSizes.Count];
        for (var row = 0; row < contributions.Length; row++)
        {
            if (stage.OfRows[row] is >= 0 and var primary)
            {
                powers[stage.Strata[primary]].Add(contributions[row]);
            }
        }

        return PowerSums.SkewnessWithin(powers);
    }

    // Centring within a small stratum shrinks the cubes more than the squares. This makes their sum unbiased.
    private static double CubeCorrection(int size) => size > 2 ? Math.Sqrt(size * (size - 1.0)) / (size - 2) : 0;

    // What is sampled within a cluster says little of the rest of it, so only whole units count as seen.
    private double SampledShare(double share) =>
        Stage.Units.Count == _domain.Sample.Drawn.Count || _domain.Sample.HasNoClusters ? share : 0;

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
        if ((_domain.Sample.Leverages is null && !isRelativeToSize) || Count < 2)
        {
            return 1;
        }

        var (plain, deleted) = (0.0, 0.0);
        foreach (ref readonly var term in Terms)
        {
            var kept = 1 - Math.Min(Math.Max(term.Leverage, isRelativeToSize ? term.Weight / size : 0), MostLeverage);
            var square = term.Count * term.Unsampled * term.Residual * term.Residual;
            plain += square;
            deleted += square / (kept * kept);
        }

        // A plain mean's leverages are all 1/n, and its standard error already allows for that.
        var primaries = Stage.Units.Count;
        var even = (1 - (1.0 / primaries)) * (1 - (1.0 / (isRelativeToSize ? Count : primaries)));
        return Math.Sqrt(Math.Max(1, even * deleted / plain));
    }
}
