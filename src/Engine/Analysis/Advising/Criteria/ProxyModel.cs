namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>A variable as a line in its proxy, plus noise.</summary>
/// <param name="Intercept">The line's intercept.</param>
/// <param name="Slope">Its slope.</param>
/// <param name="Noise">What a power of a unit's size is multiplied by to give its standard deviation.</param>
internal sealed record Departure(double Intercept, double Slope, double Noise);

/// <summary>Where a proxy's closeness comes from.</summary>
internal enum ClosenessSource
{
    Assumed,
    Stated,
    Pilot,
}

/// <summary>The ways in which a variable may depart from its proxy. Closeness is the correlation between the two.</summary>
internal sealed class ProxyModel
{
    public const int Shapes = 3,
        FewestPairs = 8;

    private const double UsualCloseness = 0.9;

    // A unit whose proxy is near 0 is as noisy as one with this share of the mean size.
    private const double LeastSize = 0.05;

    // Powers whose log-likelihood is within this of the best are as plausible: a 95% interval.
    private const double Plausible = 1.92;

    private readonly double _mean,
        _variance,
        _meanSize;
    private readonly double[] _meanSquaredSpreads;
    private readonly Departure[]? _fitted;

    /// <summary>For a closeness that is stated, or else assumed.</summary>
    public ProxyModel(ImmutableArray<double> proxy, double? closeness)
    {
        (_mean, _variance, _meanSize) = Moments(proxy);
        Powers = [0.5, 0, 1];
        _meanSquaredSpreads = MeanSquaredSpreads(proxy);
        Closeness = closeness ?? UsualCloseness;
        Source = closeness is null ? ClosenessSource.Assumed : ClosenessSource.Stated;
    }

    /// <summary>Fitted by maximum likelihood to pairs of the proxy and the variable.</summary>
    public ProxyModel(ImmutableArray<double> proxy, IReadOnlyList<(double Proxy, double Value)> pilot)
    {
        (_mean, _variance, _meanSize) = Moments(proxy);
        var fits = Enumerable.Range(0, 5).Select(quarters => Fit(pilot, quarters / 4.0)).ToList();
        var best = fits.MaxBy(fit => fit.LogLikelihood);
        var plausible = fits.FindAll(fit => fit.LogLikelihood >= best.LogLikelihood - Plausible);
        Powers = [best.Power, plausible[0].Power, plausible[^1].Power];
        _fitted = [best.Departure, plausible[0].Departure, plausible[^1].Departure];
        _meanSquaredSpreads = MeanSquaredSpreads(proxy);
        var explained = best.Departure.Slope * best.Departure.Slope * _variance;
        var noise = best.Departure.Noise * best.Departure.Noise * _meanSquaredSpreads[0];
        Closeness = Math.Clamp(Math.Sqrt(explained / (explained + noise)), 0.01, 0.999999);
        Source = ClosenessSource.Pilot;
        PilotSize = pilot.Count;
    }

    /// <summary>The powers of the size that the noise may grow with: the middle one, the least and the greatest.</summary>
    public double[] Powers { get; }

    public double Closeness { get; }

    public ClosenessSource Source { get; }

    public int PilotSize { get; }

    /// <summary>The closenesses that a strategy must serve: the expected one, a weaker and a stronger.</summary>
    public double[] Closenesses
    {
        get
        {
            var doubt = Source switch
            {
                ClosenessSource.Assumed => 8,
                ClosenessSource.Stated => 3,
                _ => 2.0,
            };
            double WithNoiseTimes(double factor) => 1 / Math.Sqrt(1 + (factor * NoiseRatio(Closeness)));
            return [Closeness, WithNoiseTimes(doubt), WithNoiseTimes(1 / doubt)];
        }
    }

    /// <summary>A unit's standard deviation under a power, but for the factor <see cref="Departure.Noise"/>.</summary>
    public double Spread(double proxy, double power)
    {
        var size = Math.Max(Math.Abs(proxy) / _meanSize, LeastSize);
        var spread = 1.0;
        for (var quarters = 0; quarters < 4 * power; quarters++)
        {
            spread *= Math.Sqrt(Math.Sqrt(size));
        }

        return spread;
    }

    /// <summary>
    /// The departure with one of the <see cref="Powers"/> at a closeness. Without a pilot, the variable has the mean and
    /// the variance of its proxy.
    /// </summary>
    public Departure At(int shape, double closeness)
    {
        if (_fitted?[shape] is { } fitted)
        {
            return fitted with { Noise = fitted.Noise * Math.Sqrt(NoiseRatio(closeness) / NoiseRatio(Closeness)) };
        }

        var noise = (1 - (closeness * closeness)) * _variance / _meanSquaredSpreads[shape];
        return new((1 - closeness) * _mean, closeness, Math.Sqrt(noise));
    }

    // The variance of the noise over that which the line explains.
    private static double NoiseRatio(double closeness) => (1 / (closeness * closeness)) - 1;

    // A constant proxy says nothing of the variance, which is then that of a variable as variable as it is large.
    private static (double Mean, double Variance, double MeanSize) Moments(ImmutableArray<double> proxy)
    {
        // Decimal places that hang on the order of the sum would let the order of the rows decide a tie.
        double[] sorted = [.. proxy];
        Array.Sort(sorted);
        var mean = sorted.Average();
        var meanSize = sorted.Average(Math.Abs) is > 0 and var size ? size : 1;
        var variance = sorted.Average(value => (value - mean) * (value - mean));
        return (mean, sorted[0] < sorted[^1] ? variance : meanSize * meanSize, meanSize);
    }

    private double[] MeanSquaredSpreads(ImmutableArray<double> proxy) =>
        Array.ConvertAll(Powers, power => proxy.Average(value => Spread(value, 2 * power)));

    // Weighted least squares, with the likelihood of normal noise.
    private (double Power, Departure Departure, double LogLikelihood) Fit(
        IReadOnlyList<(double Proxy, double Value)> pilot,
        double power
    )
    {
        var pairs = pilot
            .Select(pair => (X: pair.Proxy, Y: pair.Value, Weight: 1 / Spread(pair.Proxy, 2 * power)))
            .ToList();
        var weight = pairs.Sum(pair => pair.Weight);
        var meanX = pairs.Sum(pair => pair.Weight * pair.X) / weight;
        var meanY = pairs.Sum(pair => pair.Weight * pair.Y) / weight;
        var squaresX = pairs.Sum(pair => pair.Weight * (pair.X - meanX) * (pair.X - meanX));
        var products = pairs.Sum(pair => pair.Weight * (pair.X - meanX) * (pair.Y - meanY));
        var slope = pairs.Exists(pair => pair.X != pairs[0].X) ? products / squaresX : 0;
        var residuals = pairs.Sum(pair => pair.Weight * Math.Pow(pair.Y - meanY - (slope * (pair.X - meanX)), 2));

        // A perfect fit would leave nothing to tell strategies apart by.
        var variance = Math.Max(residuals / (pairs.Count - 2), 1e-12 * pairs.Average(pair => pair.Y * pair.Y));
        var logLikelihood = (pairs.Sum(pair => Math.Log(pair.Weight)) - (pairs.Count * Math.Log(variance))) / 2;
        return (power, new(meanY - (slope * meanX), slope, Math.Sqrt(variance)), logLikelihood);
    }
}
