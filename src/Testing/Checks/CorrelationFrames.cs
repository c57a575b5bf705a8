namespace Sampling.Testing;

/// <summary>Frames that are fitted to a correlation model's options, whatever those are called.</summary>
internal static class CorrelationFrames
{
    private const int Side = 17;

    // The distances tried are the powers of √2 from about a millionth to a billion.
    private const int NearestPower = -40,
        FurthestPower = 60;

    // In multiples of the distance at which the correlation has halved. The close grids outweigh a nugget.
    private static readonly double[] Spacings = [0.15, 0.25, 0.35, 0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.4, 1.7];

    /// <summary>A long list, and square grids at the scale over which the model's correlation fades.</summary>
    public static IEnumerable<(string Name, Frame Frame)> For(ICorrelationModel model)
    {
        yield return ("a long list", Setting.Standard(Side * Side, placed: false));
        if (HalvingDistance(model) is not { } scale)
        {
            yield break;
        }

        foreach (var spacing in Spacings.Select(multiple => multiple * scale))
        {
            var grid = Placed(Side * Side, unit => spacing * (unit % Side), unit => spacing * (unit / Side));
            yield return (Invariant($"a square grid with the spacing {spacing:G3}"), grid);
        }
    }

    // Null if the correlation of two units does not fall as they move apart.
    private static double? HalvingDistance(ICorrelationModel model)
    {
        double At(double distance)
        {
            try
            {
                return model.Prepare(Placed(2, unit => unit * distance, _ => 0)).Between(0, 1);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // No model has to take distances so far from its own scale.
                return double.NaN;
            }
        }

        var greatest = 0.0;
        for (var power = NearestPower; power <= FurthestPower; power++)
        {
            var distance = Math.Pow(2, power / 2.0);
            var correlation = At(distance);
            if (greatest > 0 && correlation < greatest / 2)
            {
                return distance;
            }

            greatest = double.MaxNumber(greatest, correlation);
        }

        return null;
    }

    private static Frame Placed(int count, Func<int, double> x, Func<int, double> y) =>
        Setting.Standard(count, place: unit => (x(unit), y(unit)));
}
