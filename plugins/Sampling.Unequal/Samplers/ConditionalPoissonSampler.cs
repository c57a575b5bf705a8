using System.Runtime.CompilerServices;

namespace Sampling.Unequal;

/// <summary>Gives a sample a probability proportional to the product of its units' working odds.</summary>
internal sealed class ConditionalPoissonSampler : RejectiveSampler
{
    private const double Tolerance = 1e-12,
        ToleranceOfRounding = 1e-9;

    /// <summary>
    /// A target near 1 is rounded by about this much, so its tiny counterpart cannot be met more closely.
    /// </summary>
    private const double LastDigitOfOne = 1e-15;
    private const int MostPasses = 500;
    private readonly double[] _odds;
    private readonly CountSpectrum _spectrum;
    private readonly PoissonTrials _trials;
    private readonly double _chanceOfSize;
    private readonly Lazy<double> _logEmpty;

    public ConditionalPoissonSampler(Targets targets, CancellationToken cancellation)
        : base(targets)
    {
        (_odds, _spectrum) = Calibrate(targets.OpenProbabilities, targets.OpenSize, cancellation);
        _trials = new(Array.ConvertAll(_odds, odds => odds / (1 + odds)));
        _chanceOfSize = _spectrum.Weights.Sum(weight => weight.Real);
        _logEmpty = new(() => -_odds.Sum(odds => Math.Log(1 + odds)));
    }

    protected override void DrawOpen(RandomSource random, List<int> places)
    {
        do
        {
            _trials.Draw(random, places);
        } while (places.Count != Targets.OpenSize);
    }

    protected override double OpenJoint(int first, int second)
    {
        var joint = 0.0;
        for (var t = 0; t < _spectrum.Roots.Length && Targets.OpenSize > 1; t++)
        {
            var root = _spectrum.Roots[t];
            joint += (
                _spectrum.Weights[t]
                * (CountSpectrum.Inside(_odds[first], root) * CountSpectrum.Inside(_odds[second], root))
            ).Real;
        }

        return joint / _chanceOfSize;
    }

    protected override double OpenLogProbability(int[] places) =>
        _logEmpty.Value + places.Sum(place => Math.Log(_odds[place])) - Math.Log(_chanceOfSize);

    /// <summary>
    /// Finds the working odds whose conditional inclusion probabilities are the targets, by moving each towards its
    /// own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Odds, CountSpectrum Spectrum) Calibrate(
        double[] targets,
        int size,
        CancellationToken cancellation
    )
    {
        double[] odds = Array.ConvertAll(targets, p => p / (1 - p)),
            next = new double[targets.Length];
        var previous = double.PositiveInfinity;
        for (var pass = 0; pass < MostPasses; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            var spectrum = new CountSpectrum(odds, size);

            // Raising one unit lowers the others, so a full step overshoots: twofold when two units share the variance.
            var step = 1 - Math.Min(1.0 / 3, 0.25 / spectrum.SizeVariance);
            var (error, withinRounding) = (0.0, true);
            for (var place = 0; place < odds.Length; place++)
            {
                var (oneShort, full) = spectrum.Without(odds[place]);
                double inside = odds[place] * oneShort,
                    target = targets[place];
                var miss = Math.Abs((inside / (inside + full)) - target);
                error = Math.Max(error, miss / target);
                withinRounding &= miss <= LastDigitOfOne + (ToleranceOfRounding * target);
                next[place] = odds[place] * Math.Pow(target / (1 - target) * full / inside, step);
            }

            if (error <= Tolerance || (withinRounding && error > previous / 2))
            {
                return (odds, spectrum);
            }

            (odds, next, previous) = (next, odds, error);
        }

        throw new NotApplicableException(
            "these probabilities are too extreme to calibrate a conditional Poisson design to. "
                + "Use 'sampford', which is nearly the same and needs no calibration."
        );
    }
}
