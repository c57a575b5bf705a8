using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The probabilities that minimise 1′Φ⁻¹1 over some given samples, by a primal–dual interior point method.
/// </summary>
/// <remarks>
/// It solves the dual: minimise t − 2·1′λ with λ′T(s)λ ≤ t for each sample, whose multipliers are the probabilities.
/// Newton's system then has N + 1 unknowns however many samples there are.
/// </remarks>
/// <param name="Probabilities">The probability of each sample.</param>
/// <param name="Multipliers">The dual point λ.</param>
/// <param name="Ceiling">The greatest λ′T(s)λ among the samples.</param>
/// <param name="Objective">1′Φ⁻¹1 at these probabilities.</param>
internal sealed record RestrictedOptimum(double[] Probabilities, double[] Multipliers, double Ceiling, double Objective)
{
    private const int MostIterations = 150;

    /// <summary>Solves to a relative accuracy. Every unit must be in one of the samples.</summary>
    public static RestrictedOptimum Solve(int count, List<SampleInverse> samples, double accuracy, Budget budget)
    {
        var size = samples[0].Units.Length;
        double[] p = [.. samples.Select(_ => 1.0 / samples.Count)];
        var lambda = SampleInverse.Multipliers(count, samples.Zip(p)) ?? throw Singular();
        var weights = Vectors.Zeros(samples.Count, size);
        double[] Forms() => [.. samples.Select((sample, s) => sample.Weights(lambda, weights[s]))];
        var forms = Forms();
        var (t, centring) = (1.5 * forms.Max(), 0.3);
        var slack = Array.ConvertAll(forms, form => t - form);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            budget.Spend((4.0 * samples.Count * size * size) + (Math.Pow(count, 3) / 10));
            var gap = Vectors.Dot(p, slack);
            var target = centring * gap / p.Length;
            var system = Cholesky.Triangle(count + 1, (_, _) => 0);
            double[] step = [.. Enumerable.Repeat(1.0, count), (Vectors.Sum(p) - 1) / 2],
                bias = [.. step],
                pulls = new double[p.Length];
            for (var s = 0; s < p.Length; s++)
            {
                var stiffness = p[s] / slack[s];
                pulls[s] = (target / slack[s]) - (stiffness * (t - forms[s]));
                samples[s].AddTo(system, p[s], 2 * stiffness, weights[s]);
                for (var i = 0; i < size; i++)
                {
                    var unit = samples[s].Units[i];
                    bias[unit] -= p[s] * weights[s][i];
                    step[unit] -= (p[s] + pulls[s]) * weights[s][i];
                    system[count][unit] -= stiffness * weights[s][i];
                }

                step[count] += pulls[s] / 2;
                system[count][count] += stiffness / 2;
            }

            var settled =
                gap <= accuracy * t
                && forms.Max() <= t * (1 + accuracy)
                && bias.Max(Math.Abs) <= Math.Sqrt(accuracy) / 10;
            if (settled || Cholesky.Factor(system) is not { } factor)
            {
                break;
            }

            factor.Solve(step);
            double[] dp = new double[p.Length],
                dz = new double[p.Length];
            var length = 1.0;
            for (var s = 0; s < p.Length; s++)
            {
                var rise = -step[count];
                for (var i = 0; i < size; i++)
                {
                    rise += 2 * weights[s][i] * step[samples[s].Units[i]];
                }

                dp[s] = pulls[s] + (p[s] / slack[s] * rise);
                dz[s] = t - forms[s] - slack[s] - rise;
                length = Math.Min(length, Math.Min(LongestStep(p[s], dp[s]), LongestStep(slack[s], dz[s])));
            }

            Vectors.AddScaled(p, length, dp);
            Vectors.AddScaled(slack, length, dz);
            Vectors.AddScaled(lambda, length, step.AsSpan(0, count));
            t += length * step[count];
            forms = Forms();
            centring = Math.Clamp(1 - length, 0.15, 0.7);
        }

        Vectors.Scale(p, 1 / Vectors.Sum(p));
        var multipliers = SampleInverse.Multipliers(count, samples.Zip(p)) ?? throw Singular();
        return new(p, lambda, forms.Max(), Vectors.Sum(multipliers));
    }

    public static NotApplicableException Singular() =>
        new(
            "the model's covariance is singular or nearly so, and Mukerjee and Sengupta's method needs its "
                + "inverse. Give the model a nugget."
        );

    // The fraction-to-the-boundary rule, which keeps a positive value positive.
    private static double LongestStep(double value, double change) => change < 0 ? -0.95 * value / change : 1;
}
