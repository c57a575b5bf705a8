using System.Numerics;

namespace Sampling.Unequal;

/// <summary>
/// Gives a sample s the probability of s under Poisson sampling, times Σ (1 − π) over s, scaled to sum to 1.
/// </summary>
internal sealed class SampfordSampler(Targets targets) : RejectiveSampler(targets)
{
    private readonly PoissonTrials _trials = new(targets.OpenProbabilities);
    private readonly WeightedChoice _first = new(targets.OpenProbabilities.Select(p => p * (1 - p)));
    private readonly Lazy<Algebra> _algebra = new(() => new(targets.OpenProbabilities, targets.OpenSize));

    // The sum over s makes the design a mixture: one unit by π(1 − π), and n − 1 others by Poisson sampling. About one
    // trial in 2.5 √Σπ(1 − π) succeeds however skewed the frame is, unlike Sampford's own trials with replacement.
    protected override void DrawOpen(RandomSource random, List<int> places)
    {
        int first;
        do
        {
            first = _first.Next(random);
            _trials.Draw(random, places);
            places.Remove(first);
        } while (places.Count != Targets.OpenSize - 1);
        places.Add(first);
    }

    protected override double OpenJoint(int first, int second) =>
        Targets.OpenSize < 2 ? 0 : _algebra.Value.Joint(first, second);

    protected override double OpenLogProbability(int[] places) => _algebra.Value.LogProbability(places);

    private sealed class Algebra
    {
        private readonly double[] _probabilities,
            _odds;
        private readonly CountSpectrum _spectrum;
        private readonly Complex[] _sums;
        private readonly double _scale,
            _logEmpty;

        public Algebra(double[] probabilities, int size)
        {
            _probabilities = probabilities;
            _odds = Array.ConvertAll(probabilities, p => p / (1 - p));
            _spectrum = new(_odds, size);
            _sums = new Complex[_spectrum.Roots.Length];
            for (var place = 0; place < _odds.Length; place++)
            {
                _logEmpty += Math.Log(1 - probabilities[place]);
                for (var t = 0; t < _sums.Length; t++)
                {
                    _sums[t] += (1 - probabilities[place]) * CountSpectrum.Inside(_odds[place], _spectrum.Roots[t]);
                }
            }

            _scale = _sums.Zip(_spectrum.Weights, (sum, weight) => (sum * weight).Real).Sum();
        }

        public double Joint(int first, int second)
        {
            var joint = 0.0;
            for (var t = 0; t < _sums.Length; t++)
            {
                Complex a = CountSpectrum.Inside(_odds[first], _spectrum.Roots[t]),
                    b = CountSpectrum.Inside(_odds[second], _spectrum.Roots[t]);

                // The two units are in the sample for sure, so they add their whole 1 − π to the sum.
                var sum =
                    _sums[t] + (((1 - _probabilities[first]) * (1 - a)) + ((1 - _probabilities[second]) * (1 - b)));
                joint += (_spectrum.Weights[t] * (a * b) * sum).Real;
            }

            return joint / _scale;
        }

        public double LogProbability(int[] places) =>
            _logEmpty
            + places.Sum(place => Math.Log(_odds[place]))
            + Math.Log(places.Sum(place => 1 - _probabilities[place]) / _scale);
    }
}
