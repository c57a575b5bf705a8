using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Sampling.Engine.Analysis.Fitting;

namespace Sampling.Engine.Core.Report;

/// <summary>Draws a figure as SVG.</summary>
internal static class Plots
{
    private const double Width = 720,
        Left = 92,
        Right = 24,
        Top = 12,
        Bottom = 52,
        LegendRow = 22,
        FontSize = 13;

    // Okabe and Ito's colours, which colour-blind readers can tell apart. Markers and dashes differ too, for print.
    private static readonly uint[] Colours =
    [
        0xFF0072B2,
        0xFFD55E00,
        0xFF009E73,
        0xFFCC79A7,
        0xFFE69F00,
        0xFF56B4E9,
        0xFF000000,
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.LongDash, LineStyle.DashDot];
    private static readonly OxyColor Grey = OxyColor.FromRgb(176, 176, 176),
        Ink = OxyColor.FromRgb(60, 60, 60);

    /// <param name="figure">The figure.</param>
    /// <param name="key">Tells this drawing's ids from those of others on the page.</param>
    public static string Svg(FigureBlock figure, string key)
    {
        var marks = figure
            .Series.SelectMany(series => series.Marks)
            .Where(mark => double.IsFinite(mark.X + mark.Y) && (!figure.LogY || mark.Y > 0))
            .ToList();
        var x = Extent(marks.SelectMany(mark => new[] { mark.X, mark.Low, mark.High }));
        var y = figure.Rows is { } rows
            ? (-0.6, rows.Count - 0.4)
            : Extent(marks.Select(mark => figure.LogY ? Math.Log(mark.Y) : mark.Y));
        var left = figure.Rows is null ? Left : 24 + figure.Rows.Max(row => TextRuler.Width(Label(row, 36), FontSize));
        var (width, height) = (Width - left - Right, figure.Rows is null ? 320.0 : 20 + (28 * figure.Rows.Count));
        if (figure.EqualScale)
        {
            // The plot takes the shape of the data, within reason, and the shorter range is widened to fill it.
            height = Math.Clamp(width * (y.Item2 - y.Item1) / ((x.High - x.Low) * figure.XUnitLength), 160, 520);
            var perPixel = Math.Max((x.High - x.Low) * figure.XUnitLength / width, (y.Item2 - y.Item1) / height);
            (x, y) = (Widen(x, perPixel * width / figure.XUnitLength), Widen(y, perPixel * height));
        }

        var named = figure.Series.Where(series => series.Name != "").ToList();
        var legend =
            named.Count < 2
                ? 0
                : 8
                    + (
                        LegendRow
                        * Math.Ceiling(
                            named.Sum(series => 50 + TextRuler.Width(Label(series.Name, 40), FontSize)) / (width - 60)
                        )
                    );
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = FontSize,
            TextColor = Ink,
            PlotAreaBorderColor = Grey,
            Padding = new(0),
            PlotMargins = new(left, Top, Right, Bottom),
            IsLegendVisible = legend > 0,
        };
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 26,
                LegendPadding = 0,
                LegendItemSpacing = 16,
                LegendMargin = 4,
            }
        );
        model.Axes.Add(
            Dress(
                new LinearAxis { Position = AxisPosition.Bottom, IntervalLength = 90 },
                figure.XLabel,
                x,
                marks.TrueForAll(mark => double.IsInteger(mark.X))
            )
        );
        model.Axes.Add(VerticalAxis(figure, y));
        var colour = 0;
        foreach (var series in figure.Series)
        {
            Add(model, series, series.Style is SeriesStyle.Backdrop or SeriesStyle.Guide ? 0 : colour++, figure.LogY);
        }

        // At equal scale the legend's height is measured, so that the plot area is exactly as high as planned.
        var total = height + Top + Bottom + legend;
        var svg = SvgExporter.ExportToString(model, Width, total, isDocument: false, new TextRuler());
        if (figure.EqualScale && Math.Abs(model.PlotArea.Height - height) > 0.5)
        {
            svg = SvgExporter.ExportToString(
                model,
                Width,
                total += height - model.PlotArea.Height,
                isDocument: false,
                new TextRuler()
            );
        }

        return FormattableString.Invariant(
                $"<svg viewBox=\"0 0 {Width} {total:F0}\" role=\"img\" aria-labelledby=\"{key}\">"
            )
            + svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
                .Replace("id=\"clipPath", $"id=\"{key}-clip", StringComparison.Ordinal)
                .Replace("url(#clipPath", $"url(#{key}-clip", StringComparison.Ordinal);
    }

    private static Axis VerticalAxis(FigureBlock figure, (double Low, double High) range)
    {
        if (figure.Rows is { } rows)
        {
            return new LinearAxis
            {
                Minimum = range.Low,
                Maximum = range.High,
                MajorStep = 1,
                MinorStep = 1,
                StartPosition = 1,
                EndPosition = 0,
                TickStyle = TickStyle.None,
                LabelFormatter = value => Label(rows.ElementAtOrDefault((int)Math.Round(value)) ?? "", 36),
            };
        }

        return figure.LogY
            ? Dress(
                new LogarithmicAxis { Base = range.High - range.Low < Math.Log(200) ? 2 : 10 },
                figure.YLabel,
                (Math.Exp(range.Low), Math.Exp(range.High)),
                false
            )
            : Dress(new LinearAxis(), figure.YLabel, range, false);
    }

    private static Axis Dress(Axis axis, string title, (double Low, double High) range, bool whole)
    {
        (axis.Title, axis.Minimum, axis.Maximum, axis.MinimumMajorStep) = (
            Label(title, 70),
            range.Low,
            range.High,
            whole ? 1 : 0
        );
        (
            axis.MajorGridlineStyle,
            axis.MajorGridlineColor,
            axis.TicklineColor,
            axis.MinorTickSize,
            axis.AxisTitleDistance
        ) = (LineStyle.Solid, OxyColor.FromRgb(236, 236, 236), Grey, 0, 8);
        axis.LabelFormatter = value =>
            value.ToString(
                Math.Abs(value) is >= 1e7 or (< 1e-4 and > 0) ? "0.######e0" : "0.######",
                CultureInfo.InvariantCulture
            );
        return axis;
    }

    private static void Add(PlotModel model, Reporting.Series series, int index, bool logY)
    {
        var (colour, marker, title) = (
            OxyColor.FromUInt32(Colours[index % Colours.Length]),
            Markers[index % Markers.Length],
            series.Name == "" ? null : Label(series.Name, 40)
        );
        var points = series
            .Marks.Select(mark =>
                double.IsFinite(mark.X + mark.Y) && (!logY || mark.Y > 0)
                    ? new DataPoint(mark.X, mark.Y)
                    : DataPoint.Undefined
            )
            .ToList();
        if (series.Style == SeriesStyle.Intervals)
        {
            var bars = new LineSeries
            {
                Color = colour,
                StrokeThickness = 2.5,
                MinimumSegmentLength = 0,
            };
            bars.Points.AddRange(
                series
                    .Marks.Where(mark => double.IsFinite(mark.Low + mark.High))
                    .SelectMany(mark =>
                        new DataPoint[] { new(mark.Low, mark.Y), new(mark.High, mark.Y), DataPoint.Undefined }
                    )
            );
            model.Series.Add(bars);
        }

        var dense = series.Marks.Count > 500;
        if (series.Style is SeriesStyle.Backdrop or SeriesStyle.Points or SeriesStyle.Intervals)
        {
            var backdrop = series.Style == SeriesStyle.Backdrop;
            var scatter = new ScatterSeries
            {
                Title = title,
                MarkerType = marker,
                MarkerFill = backdrop ? Grey : colour,
                MarkerSize = (backdrop ? 2.5 : 4.5) * (dense ? 0.55 : 1),
            };
            scatter.Points.AddRange(
                points.Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y))
            );
            model.Series.Add(scatter);
            return;
        }

        var guide = series.Style == SeriesStyle.Guide;
        var line = new LineSeries
        {
            Title = title,
            Color = guide ? Ink : colour,
            StrokeThickness = guide || dense ? 1 : 1.8,
            LineStyle =
                guide ? LineStyle.Dash
                : series.Style == SeriesStyle.Line ? Dashes[Math.Max(0, index - 1) % Dashes.Length]
                : LineStyle.Solid,
            MarkerType = series.Style == SeriesStyle.LineWithPoints && !dense ? marker : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = 3.5,
        };
        line.Points.AddRange(points);
        model.Series.Add(line);
    }

    private static (double Low, double High) Extent(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        return Widen(
            (low, high),
            high - low > 1e-9 * Math.Abs(high) ? 1.08 * (high - low) : Math.Max(1, Math.Abs(high) / 5)
        );
    }

    private static (double Low, double High) Widen((double Low, double High) range, double length) =>
        ((range.Low + range.High - length) / 2, (range.Low + range.High + length) / 2);

    // XML cannot hold control characters, and the library reads ^{ and _{ as the start of raised or lowered text.
    private static string Label(string text, int longest) =>
        string.Concat(
            (text.Length > longest ? text[..(longest - 1)] + "…" : text)
                .EnumerateRunes()
                .Select(letter =>
                    letter.Value is < 32 or 0xFFFE or 0xFFFF ? " "
                    : letter.Value == '{' ? "\u200B{"
                    : letter.ToString()
                )
        );
}
