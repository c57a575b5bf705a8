using Sampling.Numerics;

namespace Sampling.Testing;

/// <summary>
/// What exact joint probabilities must satisfy whatever the design (Särndal, Swensson and Wretman 1992, section 2.6).
/// </summary>
internal sealed class JointIdentities(ISampler sampler, IJointProbabilities joint, int units)
{
    public const int MostUnits = 1200;

    // Joint probabilities may come from an iteration, or from sums that cancel.
    private const double Tolerance = 1e-6;

    // The identities that visit every pair are tried for about this many units, spread through the frame.
    private const int MostRows = 60;

    private readonly ImmutableArray<double> _own =
    [
        .. Enumerable.Range(0, units).Select(unit => joint.JointProbability(unit, unit)),
    ];

    private IEnumerable<int> Rows => Enumerable.Range(0, units).Where(unit => unit % (1 + (units / MostRows)) == 0);

    public string? Fault() =>
        DiagonalFault() ?? Rows.Select(RowFault).FirstOrDefault(fault => fault is not null) ?? CovarianceFault();

    /// <summary>How the joint probabilities differ from those of a list of all samples, or null.</summary>
    public string? Disagreement(List<(Sample Sample, double Probability)> support)
    {
        foreach (var first in Rows)
        {
            var together = new double[units];
            foreach (var (sample, probability) in support.Where(entry => entry.Sample.Units.Contains(first)))
            {
                foreach (var second in sample.Units.Distinct())
                {
                    together[second] += probability;
                }
            }

            for (var second = 0; second < units; second++)
            {
                var stated = joint.JointProbability(first, second);
                if (!AreClose(together[second], stated))
                {
                    return Invariant($"it gives {Pair(first, second)} the joint probability {together[second]:G6}, ")
                        + Invariant($"not the stated {stated:G6}");
                }
            }
        }

        return null;
    }

    private static bool AreClose(double a, double b) => Math.Abs(a - b) <= (Tolerance * Math.Abs(b)) + 1e-9;

    private static string Pair(int first, int second) => Invariant($"units {first + 1} and {second + 1}");

    private string? DiagonalFault()
    {
        if (sampler.As<IInclusionProbabilities>() is not { AreExact: true, InclusionProbabilities: var stated })
        {
            return null;
        }

        return Enumerable
            .Range(0, units)
            .Where(unit => !AreClose(_own[unit], stated[unit]))
            .Select(unit =>
                Invariant($"unit {unit + 1} has {_own[unit]:G6} with itself, but the probability {stated[unit]:G6}")
            )
            .FirstOrDefault();
    }

    private string? RowFault(int first)
    {
        var sum = 0.0;
        for (var second = 0; second < units; second++)
        {
            if (second == first)
            {
                continue;
            }

            var stated = joint.JointProbability(first, second);
            if (PairFault(first, second, stated) is { } fault)
            {
                return Invariant($"{Pair(first, second)} are stated to have {stated:G6}, but {fault}");
            }

            sum += stated;
        }

        if (sampler.Traits is not { FixedSize: { } size, WithReplacement: false })
        {
            return null;
        }

        var required = (size - 1) * _own[first];
        return AreClose(sum, required)
            ? null
            : Invariant($"those of unit {first + 1} with the others sum to {sum:G6}, but in samples of {size} they ")
                + Invariant($"must sum to n − 1 times its own, {required:G6}");
    }

    private string? PairFault(int first, int second, double stated)
    {
        var least = Math.Max(0, _own[first] + _own[second] - 1);
        var most = Math.Min(_own[first], _own[second]);
        if (!(stated >= least - Tolerance && stated <= most + Tolerance))
        {
            return Invariant($"their own probabilities allow only {least:G6} to {most:G6}");
        }

        var product = _own[first] * _own[second];
        if (sampler.As<IIndependentInclusions>() is not null && !AreClose(stated, product))
        {
            return Invariant($"independent units would have {product:G6}");
        }

        return sampler.As<IExchangeableInclusions>() is not null && !AreClose(stated, joint.JointProbability(0, 1))
            ? "all pairs are stated to be alike, and the first has another value"
            : null;
    }

    private string? CovarianceFault()
    {
        int[] rows = [.. Rows];
        double Covariance(int i, int j) =>
            joint.JointProbability(rows[i], rows[j]) - (_own[rows[i]] * _own[rows[j]]) + (i == j ? 10 * Tolerance : 0);

        return Cholesky.Factor(Cholesky.Triangle(rows.Length, Covariance)) is null
            ? "no design has them, since they give some total a negative variance"
            : null;
    }
}
