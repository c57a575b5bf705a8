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

    // The library may write a label's lines in either order, so each word is counted.
    private static int TimesShown(FigureBlock figure)
    {
        var texts = XElement.Parse(Plots.Svg(figure, "key")).Descendants("text").Select(text => text.Value);
        var shown = texts.SelectMany(text => text.Split(' ')).ToList();
        return LongName.Split(' ').CountBy(word => word).Min(word => shown.Count(word.Key.Equals) / word.Value);
    }
}
