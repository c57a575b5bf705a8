using OxyPlot;

namespace Sampling.Engine.Core.Report;

/// <summary>
/// Measures text for a drawing's layout, and draws nothing. It errs on the wide side, since the reader's browser picks the font.
/// </summary>
internal sealed class TextRuler : RenderContextBase
{
    // The library gives up on a drawing whose clips do not add up.
    private int _clips;

    public override int ClipCount => _clips;

    public static double Width(string text, double fontSize)
    {
        var (widest, line) = (0.0, 0.0);
        foreach (var letter in text)
        {
            line = letter == '\n' ? 0 : line + Ems(letter);
            widest = Math.Max(widest, line);
        }

        return fontSize * widest;
    }

    private static double Ems(char letter) =>
        letter switch
        {
            > '\u2E7F' => 1,
            _ when "iljtfr .,()-".Contains(letter) => 0.4,
            _ => 0.68,
        };

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(Width(text, fontSize), 1.25 * fontSize * ChartLabel.Lines(text));

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) { }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) { }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) { }

    public override void PushClip(OxyRect clippingRectangle) => _clips++;

    public override void PopClip() => _clips--;
}
