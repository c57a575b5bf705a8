namespace Sampling.Systematic;

/// <summary>Wolter's v2: treats each two neighbouring units of the sample as a stratum.</summary>
[Component("paired-differences", Aliases = ["v2"], Citation = "Wolter (2007)", Title = "paired differences")]
public sealed class PairedDifferences : OrderedVariance
{
    private protected override VarianceEstimate PerUnit(ReadOnlySpan<double> terms)
    {
        var sum = 0.0;
        for (var first = 0; first < terms.Length; first += 2)
        {
            // The last of an odd number pairs with the unit before it.
            var gap = terms[first] - terms[first + 1 < terms.Length ? first + 1 : first - 1];
            sum += gap * gap;
        }

        return new(sum / (2 * ((terms.Length + 1) / 2)), terms.Length / 2);
    }
}

/// <summary>
/// Wolter's v3: the mean square of the differences between successive units, a sound choice for most ordered lists.
/// </summary>
[Component(Id, Aliases = ["v3"], Citation = "Wolter (2007)", Title = "successive differences")]
public sealed class SuccessiveDifferences() : MovingContrast([1, -1])
{
    internal const string Id = "successive-differences";
}

/// <summary>Wolter's v4: second differences, which a linear trend does not enter.</summary>
[Component("second-differences", Aliases = ["v4"], Citation = "Wolter (2007)", Title = "second differences")]
public sealed class SecondDifferences() : MovingContrast([1, -2, 1]);

/// <summary>
/// Wolter's v5: an alternating contrast of five successive units, which a linear trend does not enter.
/// </summary>
[Component("five-point-contrast", Aliases = ["v5"], Citation = "Wolter (2007)", Title = "a five-point contrast")]
public sealed class FivePointContrast() : MovingContrast([0.5, -1, 1, -1, 0.5]);

/// <summary>
/// Wolter's v6: an alternating contrast of nine successive units, which a smooth trend barely enters.
/// </summary>
[Component("nine-point-contrast", Aliases = ["v6"], Citation = "Wolter (2007)", Title = "a nine-point contrast")]
public sealed class NinePointContrast() : MovingContrast([0.5, -1, 1, -1, 1, -1, 1, -1, 0.5]);

/// <summary>The mean square of a contrast moved along the sample.</summary>
public abstract class MovingContrast : OrderedVariance
{
    private readonly double[] _contrast;

    // The covariance of two contrasts at each lag, for independent terms of variance 1.
    private readonly double[] _overlap;

    private protected MovingContrast(double[] contrast)
    {
        _contrast = contrast;
        _overlap =
        [
            .. contrast.Select((_, lag) => contrast.Zip(contrast.Skip(lag), (first, second) => first * second).Sum()),
        ];
    }

    private protected override void Check(int size) => RequireAtLeast(_contrast.Length, size);

    private protected override VarianceEstimate PerUnit(ReadOnlySpan<double> terms)
    {
        var places = terms.Length - _contrast.Length + 1;
        var sum = 0.0;
        for (var place = 0; place < places; place++)
        {
            var value = 0.0;
            for (var i = 0; i < _contrast.Length; i++)
            {
                value += _contrast[i] * terms[place + i];
            }

            sum += value * value;
        }

        // Overlapping contrasts are correlated, which costs degrees of freedom (Satterthwaite's rule).
        var squares = places * _overlap[0] * _overlap[0];
        for (var lag = 1; lag < Math.Min(places, _overlap.Length); lag++)
        {
            squares += 2.0 * (places - lag) * _overlap[lag] * _overlap[lag];
        }

        var scale = places * _overlap[0];
        return new(sum / scale, scale * scale / squares);
    }
}
