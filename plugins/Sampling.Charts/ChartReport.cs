using Sampling.Reporting;

namespace Sampling.Charts;

/// <summary>Lays control limits out as files, words and a figure.</summary>
/// <param name="options">What was asked for.</param>
/// <param name="context">The frame and the model.</param>
/// <param name="all">Every subgroup that has its values.</param>
/// <param name="sample">Those that set the limits, or null if all did.</param>
/// <param name="limits">The limits of each method: the classical ones first, and the best last.</param>
internal sealed class ChartReport(
    Chart.Options options,
    TaskContext context,
    List<Subgroup> all,
    SubgroupSample? sample,
    List<ControlLimits> limits
)
{
    private const int MostJoined = 200;

    private readonly List<Subgroup> _used = sample?.Subgroups ?? all;

    /// <summary>Whether the limits allow for the error in their own estimates.</summary>
    public bool AreWidened { get; init; }

    private ControlLimits Classical => limits[0];

    private ControlLimits Best => limits[^1];

    public TaskOutput Output() =>
        new(Answer())
        {
            Tables = new OrderedDictionary<string, OutputTable>
            {
                ["limits.csv"] = LimitsFile(),
                ["subgroups.csv"] = SubgroupsFile(),
            },
            Blocks = [.. Blocks()],
            Methods = [.. Methods()],
        };

    private static Series Means(string name, SeriesStyle style, List<Subgroup> subgroups) =>
        Series.Thinned(name, style, subgroups.Count, k => new(subgroups[k].Index + 1, subgroups[k].Mean));

    private int Outside(ControlLimits method) => all.Count(method.Excludes);

    private string Show(double value) => Rounding.Beside(value, Classical.HalfWidth);

    private OutputTable LimitsFile()
    {
        OutputColumn Numbers(string name, Func<ControlLimits, double> cell) =>
            OutputColumn.Numbers(name, limits.Count, row => cell(limits[row]));
        return new([
            OutputColumn.Text("method", limits.Count, row => limits[row].Method),
            Numbers("centre", method => method.Centre),
            Numbers("lower", method => method.Lower),
            Numbers("upper", method => method.Upper),
            Numbers("outside", method => Outside(method)),
        ]);
    }

    private OutputTable SubgroupsFile()
    {
        var used = _used.Select(subgroup => subgroup.Index).ToHashSet();
        OutputColumn Numbers(string name, Func<Subgroup, double> cell) =>
            OutputColumn.Numbers(name, all.Count, row => cell(all[row]));
        return new([
            Numbers("subgroup", subgroup => subgroup.Index + 1),
            OutputColumn.Text("first_unit", all.Count, row => context.Frame.Id(all[row].Index * options.Subgroup)),
            Numbers("mean", subgroup => subgroup.Mean),
            Numbers("standard_deviation", subgroup => subgroup.Deviation),
            Numbers("used", subgroup => used.Contains(subgroup.Index) ? 1 : 0),
        ]);
    }

    private string Answer()
    {
        var finding =
            $"the control limits for the mean of {options.Subgroup} values of {options.Variable} are "
            + $"{Show(Best.Lower)} and {Show(Best.Upper)}, with {Rounding.Count(Outside(Best))} of "
            + $"{Rounding.Count(all.Count)} subgroups outside.";
        return context.Model is null
            ? $"If the units are independent, {finding}"
            : $"Under the model, {finding} Limits that ignore the correlation put "
                + $"{Rounding.Count(Outside(Classical))} outside.";
    }

    private IEnumerable<Block> Blocks()
    {
        if (sample is not null)
        {
            yield return new TextBlock(
                $"The limits rest on the subgroups {sample.Numbers}, chosen by {sample.Design.Id}."
            );
        }

        yield return new TableBlock(["method", "centre", "lower", "upper", "outside"], [.. limits.Select(Row)]);
        if (AreWidened)
        {
            yield return new TextBlock(
                $"With {Rounding.Count(_used.Count)} subgroups the centre and the variance are uncertain, so the limits "
                    + $"are {Rounding.Significant(Best.Error.Widening(options.Sigmas), 3)} times as wide as they would be with many."
            );
        }

        if (context.Model is null)
        {
            yield return new TextBlock("For limits that allow for correlation, add a `model` or a `fit` section.");
        }

        yield return Figure();
    }

    private string[] Row(ControlLimits method) =>
        [method.Method, Show(method.Centre), Show(method.Lower), Show(method.Upper), Rounding.Count(Outside(method))];

    private IEnumerable<string> Methods()
    {
        if (sample is not null)
        {
            yield return $"Subgroups were selected by {sample.Design.Description}.";
        }

        var basis =
            FormattableString.Invariant($"Control limits at {options.Sigmas} standard deviations were set ")
            + FormattableString.Invariant($"from {Rounding.Count(_used.Count)} subgroups of {options.Subgroup}");
        yield return context.Model is null
            ? $"{basis} (Shewhart 1931)."
            : $"{basis}: classically (Shewhart 1931), by their average correlation (Yang and Hancock 1990), "
                + "and exactly under the model (Papageorgiou 2016).";
        if (AreWidened)
        {
            yield return "They were widened to prediction limits, with Satterthwaite's (1946) degrees of freedom.";
        }
    }

    private FigureBlock Figure()
    {
        List<Series> series =
        [
            Means("subgroup mean", all.Count > MostJoined ? SeriesStyle.Backdrop : SeriesStyle.LineWithPoints, all),
            new("", SeriesStyle.Guide, Level(Classical.Centre)),
            .. limits.Select(Lines),
        ];
        if (all.FindAll(Best.Excludes) is [_, ..] outside)
        {
            series.Add(Means($"outside the {Best.Method} limits", SeriesStyle.Points, outside));
        }

        if (sample is not null)
        {
            series.Add(Means("used for the limits", SeriesStyle.Points, _used));
        }

        return new($"Control chart of {options.Variable}", "subgroup", $"mean of {options.Subgroup} values", series);
    }

    // A mark without a value breaks the line, so that both limits of a method share a colour and a name.
    private Series Lines(ControlLimits method) =>
        new(
            method.Method,
            SeriesStyle.Line,
            [.. Level(method.Lower), new(double.NaN, double.NaN), .. Level(method.Upper)]
        );

    private Mark[] Level(double y) => [new(all[0].Index + 1, y), new(all[^1].Index + 1, y)];
}
