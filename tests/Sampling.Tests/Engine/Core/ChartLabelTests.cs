using System.Xml.Linq;
using Sampling.Engine.Core.Report;

namespace Sampling.Tests.Engine.Core;

public sealed class ChartLabelTests
{
    private const string LongName =
        "local-cube (balance lead, pps on lead power 0.5, euclidean on x + y + lead), greg (on lead)";

    [Fact]
    public void Long_names_of_rows_series_and_axes_are_shown_whole()
    {
        Series[] series = [new(LongName, SeriesStyle.Points, [new(1, 0)]), new("b", SeriesStyle.Points, [new(2, 1)])];
        Assert.Equal(3, TimesShown(new("", LongName, LongName, series)));
        Assert.Equal(2, TimesShown(new("", "x", "", series) { Rows = [LongName, "b"] }));
    }

    [Fact]
    public void The_library_lays_a_plot_out_by_the_ruler_without_a_fault()
    {
        var model = new OxyPlot.PlotModel
        {
            Series = { new OxyPlot.Series.LineSeries { Points = { new(0, 0), new(1, 1) } } },
        };
        ((OxyPlot.IPlotModel)model).Update(updateData: true);
        ((OxyPlot.IPlotModel)model).Render(new TextRuler(), new(0, 0, 400, 300));
        Assert.Null(model.GetLastPlotException());
    }

    // The library may write a label's lines in either order, so each word is counted.
    private static int TimesShown(FigureBlock figure)
    {
        var texts = XElement.Parse(Plots.Svg(figure, "key")).Descendants("text").Select(text => text.Value);
        var shown = texts.SelectMany(text => text.Split(' ')).ToList();
        return LongName.Split(' ').CountBy(word => word).Min(word => shown.Count(word.Key.Equals) / word.Value);
    }
}
