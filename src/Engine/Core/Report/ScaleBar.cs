using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;

namespace Sampling.Engine.Core.Report;

/// <summary>Draws a bar of a round length in the lower left corner of a map.</summary>
internal static class ScaleBar
{
    /// <summary>The pixels that it needs below the map.</summary>
    public const double Height = 24;

    /// <param name="model">The map.</param>
    /// <param name="x">The range of its horizontal axis.</param>
    /// <param name="y">The range of its vertical axis.</param>
    /// <param name="metres">The metres in a unit of y, or NaN if that is not known.</param>
    /// <param name="xUnitLength">The length of a unit of x, in units of y.</param>
    /// <param name="ink">Its colour.</param>
    public static void AddTo(
        PlotModel model,
        (double Low, double High) x,
        (double Low, double High) y,
        double metres,
        double xUnitLength,
        OxyColor ink
    )
    {
        var width = x.High - x.Low;
        var perUnit = xUnitLength * (double.IsNaN(metres) ? 1 : metres);
        var length = RoundedDown(width * perUnit / 4);
        var start = new DataPoint(x.Low + (0.02 * width), y.Low + (0.022 * width * xUnitLength));
        var end = new DataPoint(start.X + (length / perUnit), start.Y);
        model.Annotations.Add(
            new PolylineAnnotation
            {
                Points = { start, end },
                Color = ink,
                StrokeThickness = 4,
                LineStyle = LineStyle.Solid,
            }
        );
        model.Annotations.Add(
            new TextAnnotation
            {
                Text = Label(length, isMetres: !double.IsNaN(metres)),
                TextPosition = end,
                Offset = new(6, 0),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                StrokeThickness = 0,
            }
        );
    }

    // To 1, 2 or 5 times a power of ten.
    private static double RoundedDown(double length)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(length)));
        return power
            * (length / power) switch
            {
                >= 5 => 5,
                >= 2 => 2,
                _ => 1,
            };
    }

    private static string Label(double length, bool isMetres)
    {
        var (value, unit) = (isMetres, length) switch
        {
            (false, _) => (length, "map units"),
            (_, >= 1000) => (length / 1000, "km"),
            _ => (length, "m"),
        };
        return $"{value.ToString("#,0.##########", CultureInfo.InvariantCulture)} {unit}";
    }
}
