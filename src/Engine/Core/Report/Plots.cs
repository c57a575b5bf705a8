using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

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
        RowLabelWidth = 330,
        LegendLabelWidth = 330,
        YTitleWidth = 300,
        XTitleWidth = 400,
        FontSize = ChartLabel.FontSize;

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
        var marks = ShownMarks(figure);
        var area = AreaOf(figure, marks);
        var legend = LegendHeight(figure, area.Width);
        var bottom = Bottom + FurtherLines(figure.XLabel, XTitleWidth);
        var isWhole = marks.TrueForAll(mark => double.IsInteger(mark.X));
        PlotModel Model(IEnumerable<Reporting.Series> series)
        {
            var model = EmptyModel(area.Left, bottom, hasLegend: legend > 0);
            var horizontal = new LinearAxis { Position = AxisPosition.Bottom, IntervalLength = 90 };
            model.Axes.Add(Styled(horizontal, figure.XLabel, area.X, isWhole));
            model.Axes.Add(VerticalAxis(figure, area.Y));
            AddAll(model, series, figure.LogY);
            return model;
        }

        // At equal scale the legend's height is measured, so that the plot area is exactly as high as planned.
        var height = area.Height + Top + bottom + legend;
        if (figure.EqualScale)
        {
            var unmarked = Model(figure.Series.Select(series => series with { Marks = [] }));
            var lacking = area.Height - PlotHeight(unmarked, height);
            height += Math.Abs(lacking) > 0.5 ? lacking : 0;
        }

        var whole = Model(figure.Series);
        if (figure.MetresPerUnit is { } metres)
        {
            ScaleBar.AddTo(whole, area.X, area.Y, metres, figure.XUnitLength, Ink);
        }

        return Embeddable(Export(whole, height), height, key);
    }

    private static void AddAll(PlotModel model, IEnumerable<Reporting.Series> all, bool logY)
    {
        var colour = 0;
        foreach (var series in all)
        {
            var isGrey =
                series.Style is SeriesStyle.Backdrop or SeriesStyle.Guide or SeriesStyle.Outline or SeriesStyle.Hollow;
            Add(model, series, isGrey ? 0 : colour, logY);
            colour += isGrey || series.Style == SeriesStyle.Tint ? 0 : 1;
        }
    }

    private static bool IsShown(Mark mark, bool logY) => double.IsFinite(mark.X + mark.Y) && (!logY || mark.Y > 0);

    private static List<Mark> ShownMarks(FigureBlock figure)
    {
        List<Mark> marks = [];
        foreach (var series in figure.Series)
        {
            marks.AddRange(series.Marks);
        }

        marks.RemoveAll(mark => !IsShown(mark, figure.LogY));
        return marks;
    }

    private static Area AreaOf(FigureBlock figure, List<Mark> marks)
    {
        var x = Extent(marks, mark => mark.X, mark => mark.Low, mark => mark.High);
        var area = figure.Rows is { } rows
            ? new Area(
                24 + rows.Max(row => TextRuler.Width(RowLabel(row), FontSize)),
                20 + ((12 + (ChartLabel.LineHeight * rows.Max(row => ChartLabel.Lines(RowLabel(row))))) * rows.Count),
                x,
                (-0.6, rows.Count - 0.4)
            )
            : new Area(
                Left + FurtherLines(figure.YLabel, YTitleWidth),
                320,
                x,
                Extent(marks, mark => figure.LogY ? Math.Log(mark.Y) : mark.Y)
            );
        area = figure.EqualScale ? AtEqualScale(area, figure.XUnitLength) : area;
        return figure.MetresPerUnit is null ? area : WithRoomBelow(area, ScaleBar.Height);
    }

    private static Area WithRoomBelow(Area area, double pixels)
    {
        var (low, high) = area.Y;
        return area with { Height = area.Height + pixels, Y = (low - ((high - low) * pixels / area.Height), high) };
    }

    // The plot takes the shape of the data, within reason, and the shorter range is widened to fill it.
    private static Area AtEqualScale(Area area, double xUnitLength)
    {
        var across = (area.X.High - area.X.Low) * xUnitLength;
        var up = area.Y.High - area.Y.Low;
        var height = Math.Clamp(area.Width * up / across, 160, 520);
        var perPixel = Math.Max(across / area.Width, up / height);
        return new(
            area.Left,
            height,
            Widen(area.X, perPixel * area.Width / xUnitLength),
            Widen(area.Y, perPixel * height)
        );
    }

    private static double LegendHeight(FigureBlock figure, double width)
    {
        var named = figure.Series.Where(series => series.Name != "").ToList();
        if (named.Count < 2)
        {
            return 0;
        }

        var length = named.Sum(series => 50 + TextRuler.Width(LegendLabel(series), FontSize));
        var row = LegendRow + named.Max(series => FurtherLines(series.Name, LegendLabelWidth));
        return 8 + (row * Math.Ceiling(length / (width - 60)));
    }

    private static PlotModel EmptyModel(double left, double bottom, bool hasLegend)
    {
        var legend = new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 26,
            LegendPadding = 0,
            LegendItemSpacing = 16,
            LegendMargin = 4,
        };
        return new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = FontSize,
            TextColor = Ink,
            PlotAreaBorderColor = Grey,
            Padding = new(0),
            PlotMargins = new(left, Top, Right, bottom),
            IsLegendVisible = hasLegend,
            Legends = { legend },
        };
    }

    private static double PlotHeight(PlotModel model, double height)
    {
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(new TextRuler(), new(0, 0, Width, height));
        return model.PlotArea.Height;
    }

    private static string Export(PlotModel model, double height) =>
        SvgExporter.ExportToString(model, Width, height, isDocument: false, new TextRuler());

    /// <summary>The drawing with a size that follows the page, and with ids of its own.</summary>
    private static string Embeddable(string svg, double height, string key)
    {
        var opening = FormattableString.Invariant(
            $"<svg viewBox=\"0 0 {Width} {height:F0}\" role=\"img\" aria-labelledby=\"{key}\">"
        );
        var body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        return opening
            + body.Replace("id=\"clipPath", $"id=\"{key}-clip", StringComparison.Ordinal)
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
                LabelFormatter = value => RowLabel(rows.ElementAtOrDefault((int)Math.Round(value)) ?? ""),
            };
        }

        if (!figure.LogY)
        {
            return Styled(new LinearAxis(), figure.YLabel, range, whole: false);
        }

        var axis = new LogarithmicAxis { Base = range.High - range.Low < Math.Log(200) ? 2 : 10 };
        return Styled(axis, figure.YLabel, (Math.Exp(range.Low), Math.Exp(range.High)), whole: false);
    }

    private static Axis Styled(Axis axis, string title, (double Low, double High) range, bool whole)
    {
        axis.Title = ChartLabel.Of(title, axis.Position == AxisPosition.Bottom ? XTitleWidth : YTitleWidth);
        axis.Minimum = range.Low;
        axis.Maximum = range.High;
        axis.MinimumMajorStep = whole ? 1 : 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(236, 236, 236);
        axis.TicklineColor = Grey;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 8;
        axis.LabelFormatter = Tick;
        return axis;
    }

    private static string Tick(double value)
    {
        var needsExponent = Math.Abs(value) is >= 1e7 or (< 1e-4 and > 0);
        return value.ToString(needsExponent ? "0.######e0" : "0.######", CultureInfo.InvariantCulture);
    }

    private static void Add(PlotModel model, Reporting.Series series, int index, bool logY)
    {
        var title = series.Name == "" ? null : LegendLabel(series);
        var look = new Look(
            title,
            OxyColor.FromUInt32(Colours[index % Colours.Length]),
            Markers[index % Markers.Length],
            Dashes[Math.Max(0, index - 1) % Dashes.Length],
            IsDense: series.Marks.Count > 500
        );
        var points = new DataPoint[series.Marks.Count];
        for (var place = 0; place < points.Length; place++)
        {
            var mark = series.Marks[place];
            points[place] = IsShown(mark, logY) ? new(mark.X, mark.Y) : DataPoint.Undefined;
        }

        if (series.Style == SeriesStyle.Intervals)
        {
            model.Series.Add(Bars(series.Marks, look));
        }

        var isScatter =
            series.Style
            is SeriesStyle.Backdrop
                or SeriesStyle.Points
                or SeriesStyle.Intervals
                or SeriesStyle.Tint
                or SeriesStyle.Hollow;
        model.Series.Add(isScatter ? Scatter(points, series.Style, look) : Line(points, series.Style, look));
    }

    private static LineSeries Bars(IEnumerable<Mark> marks, Look look)
    {
        var bars = new LineSeries
        {
            Color = look.Colour,
            StrokeThickness = 2.5,
            MinimumSegmentLength = 0,
        };
        foreach (var mark in marks.Where(mark => double.IsFinite(mark.Low + mark.High)))
        {
            bars.Points.AddRange([new(mark.Low, mark.Y), new(mark.High, mark.Y), DataPoint.Undefined]);
        }

        return bars;
    }

    private static ScatterSeries Scatter(DataPoint[] points, SeriesStyle style, Look look)
    {
        var isBackdrop = style == SeriesStyle.Backdrop;
        var size = isBackdrop ? 2.5 : 4.5;
        var scatter = new ScatterSeries
        {
            Title = look.Title,
            MarkerType = look.Marker,
            MarkerFill = isBackdrop ? Grey : look.Colour,
            MarkerSize = look.IsDense ? size * 0.55 : size,
        };
        if (style == SeriesStyle.Tint)
        {
            (scatter.MarkerType, scatter.MarkerSize) = (MarkerType.Circle, 2);
            scatter.MarkerFill = OxyColor.FromAColor(56, look.Colour);
        }
        else if (style == SeriesStyle.Hollow)
        {
            (scatter.MarkerFill, scatter.MarkerStroke) = (OxyColors.Transparent, Ink);
        }

        foreach (var point in points)
        {
            if (point.IsDefined())
            {
                scatter.Points.Add(new(point.X, point.Y));
            }
        }

        return scatter;
    }

    private static LineSeries Line(DataPoint[] points, SeriesStyle style, Look look)
    {
        var isGuide = style == SeriesStyle.Guide;
        var dashes = style switch
        {
            SeriesStyle.Guide => LineStyle.Dash,
            SeriesStyle.Line => look.Dashes,
            _ => LineStyle.Solid,
        };
        var line = new LineSeries
        {
            Title = look.Title,
            Color = isGuide ? Ink : look.Colour,
            StrokeThickness = isGuide || look.IsDense ? 1 : 1.8,
            LineStyle = dashes,
            MarkerType = style == SeriesStyle.LineWithPoints && !look.IsDense ? look.Marker : MarkerType.None,
            MarkerFill = look.Colour,
            MarkerSize = 3.5,
        };
        if (style == SeriesStyle.Outline)
        {
            (line.Color, line.StrokeThickness, line.MinimumSegmentLength) = (OxyColor.FromRgb(120, 120, 120), 0.8, 1);
        }

        line.Points.AddRange(points);
        return line;
    }

    private static (double Low, double High) Extent(List<Mark> marks, params Func<Mark, double>[] parts)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var mark in marks)
        {
            foreach (var part in parts)
            {
                if (part(mark) is var value && double.IsFinite(value))
                {
                    (low, high) = (Math.Min(low, value), Math.Max(high, value));
                }
            }
        }

        (low, high) = low <= high ? (low, high) : (0, 0);
        return Widen(
            (low, high),
            high - low > 1e-9 * Math.Abs(high) ? 1.08 * (high - low) : Math.Max(1, Math.Abs(high) / 5)
        );
    }

    private static (double Low, double High) Widen((double Low, double High) range, double length) =>
        ((range.Low + range.High - length) / 2, (range.Low + range.High + length) / 2);

    private static string RowLabel(string row) => ChartLabel.Of(row, RowLabelWidth);

    private static string LegendLabel(Reporting.Series series) => ChartLabel.Of(series.Name, LegendLabelWidth);

    // The room that a title's lines after the first take.
    private static double FurtherLines(string title, double width) =>
        (ChartLabel.Lines(ChartLabel.Of(title, width)) - 1) * ChartLabel.LineHeight;

    /// <summary>Where the marks go: the margin on the left, the height, and the range of each axis.</summary>
    private sealed record Area(double Left, double Height, (double Low, double High) X, (double Low, double High) Y)
    {
        public double Width => Plots.Width - Left - Right;
    }

    private sealed record Look(string? Title, OxyColor Colour, MarkerType Marker, LineStyle Dashes, bool IsDense);
}
