using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Chart;

/// <summary>A control chart for the means of consecutive units.</summary>
/// <param name="Variable">The column of measurements, in the order of production.</param>
/// <param name="Subgroup">The number of consecutive units in a subgroup.</param>
/// <param name="N">Estimate the limits from a sample of this many subgroups. By default from all of them.</param>
/// <param name="Design">How that sample is chosen. By default it is the optimal one under the model.</param>
/// <param name="Sigmas">
/// The distance from the centre to each limit, in standard deviations of a subgroup's mean.
/// </param>
internal sealed record ChartSection(
    [Column] string Variable,
    [Range(2, 1000)] int Subgroup,
    [Range(1, int.MaxValue)] int? N = null,
    Configured<IDesign>? Design = null,
    [Range(0.0, 100.0, MinimumIsExclusive = true)] double Sigmas = 3
) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Design is not null && N is null)
        {
            yield return new(
                "`design` chooses a sample of subgroups, so it needs their number, `n`.",
                [nameof(Design)]
            );
        }
    }
}

internal sealed class ChartTask : StudyTask<ChartSection>
{
    public override string Name => "chart";

    public override string Summary => "Set control limits for subgroup means, allowing for correlation.";

    protected override void Check(ChartSection section, StudyRun run)
    {
        Complete(section, run);
        _ = section.N is null ? null : run.DesignContext(null).RequireModel();
    }

    protected override void Run(ChartSection section, StudyRun run, TaskResult result)
    {
        var all = Complete(section, run);
        var used = section.N is null ? all : Select(section, run, all, result);
        var limits = ControlLimits.Of(used, section.Sigmas, run.Model, run.Diagnostics);
        var outside = limits.ConvertAll(method => all.Count(method.Excludes));
        var chosen = used.Select(subgroup => subgroup.Index).ToHashSet();
        OutputColumn OfLimits(string name, Func<ControlLimits, double> cell) =>
            OutputColumn.Numbers(name, limits.Count, row => cell(limits[row]));
        OutputColumn OfSubgroups(string name, Func<Subgroup, double> cell) =>
            OutputColumn.Numbers(name, all.Count, row => cell(all[row]));
        result.AddTable(
            "limits.csv",
            new([
                OutputColumn.Text("method", limits.Count, row => limits[row].Method),
                OfLimits("centre", method => method.Centre),
                OfLimits("lower", method => method.Lower),
                OfLimits("upper", method => method.Upper),
                OutputColumn.Numbers("outside", limits.Count, row => outside[row]),
            ])
        );
        result.AddTable(
            "subgroups.csv",
            new([
                OfSubgroups("subgroup", subgroup => subgroup.Index + 1),
                OutputColumn.Text("first_unit", all.Count, row => run.Frame.Id(all[row].Index * section.Subgroup)),
                OfSubgroups("mean", subgroup => subgroup.Mean),
                OfSubgroups("standard_deviation", subgroup => subgroup.Deviation),
                OfSubgroups("used", subgroup => chosen.Contains(subgroup.Index) ? 1 : 0),
            ])
        );

        string Show(double value) => Rounding.Beside(value, limits[0].HalfWidth);
        result.Answer =
            $"{(run.Model is null ? "If the units are independent" : "Under the model")}, the control limits for the mean of {section.Subgroup} values of {section.Variable} are {Show(limits[^1].Lower)} and {Show(limits[^1].Upper)}, "
            + $"with {Rounding.Count(outside[^1])} of {Rounding.Count(all.Count)} subgroups outside.{(run.Model is null ? "" : $" Limits that ignore the correlation put {Rounding.Count(outside[0])} outside.")}";
        result.Blocks.Add(
            new TableBlock(
                ["method", "centre", "lower", "upper", "outside"],
                [
                    .. limits.Zip(outside, (method, count) =>
                        new[]
                        {
                            method.Method,
                            Show(method.Centre),
                            Show(method.Lower),
                            Show(method.Upper),
                            Rounding.Count(count),
                        }
                    ),
                ]
            )
        );
        if (run.Model is null)
        {
            result.Blocks.Add(
                new TextBlock("For limits that allow for correlation, add a `model` or a `fit` section.")
            );
        }

        result.Blocks.Add(Figure(section, all, used, limits));
        result.MethodSentences.Add(
            FormattableString.Invariant(
                $"Control limits at {section.Sigmas} standard deviations were set from {Rounding.Count(used.Count)} subgroups of {section.Subgroup}"
            )
                + (
                    run.Model is null
                        ? " (Shewhart 1931)."
                        : ": classically (Shewhart 1931), by their average correlation (Yang and Hancock 1990), and exactly under the model (Papageorgiou 2016)."
                )
        );
    }

    private static List<Subgroup> Complete(ChartSection section, StudyRun run)
    {
        var (values, size) = (run.Frame.NumbersOrMissing(section.Variable), section.Subgroup);
        var count = values.Length / size;
        List<Subgroup> complete =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => new Subgroup(index, [.. values.AsSpan(index * size, size)]))
                .Where(subgroup => !double.IsNaN(subgroup.Mean)),
        ];
        if (complete.Count == 0 || section.N > count)
        {
            throw new InputException(
                complete.Count == 0
                    ? $"no subgroup of {size} consecutive units has all its values of '{section.Variable}'. Use a smaller `subgroup`."
                    : $"n = {section.N} is more than the {count} subgroups. Ask for at most {count}."
            );
        }

        if (values.Length % size > 0)
        {
            run.Diagnostics.Warn(
                $"the last {values.Length % size} unit(s) do not fill a subgroup of {size}, and are left out of the chart."
            );
        }

        if (complete.Count < count && section.N is null)
        {
            run.Diagnostics.Warn(
                $"{count - complete.Count} subgroup(s) lack a value of '{section.Variable}', and are left out of the chart."
            );
        }

        return complete;
    }

    private static List<Subgroup> Select(ChartSection section, StudyRun run, List<Subgroup> complete, TaskResult result)
    {
        var context = run.DesignContext(section.N);
        var population = new Subgroups(context.RequireModel(), section.Subgroup).AsPopulation();
        var design = section.Design ?? run.Components.Configure<IDesign>(StandardIds.SubgroupDesign);
        var sample = new PreparedDesign(design, context with { Frame = population.Frame, Model = population }).Draw(
            new(run.Seed, "chart")
        );
        var used = complete.FindAll(subgroup => sample.Units.BinarySearch(subgroup.Index) >= 0);
        var numbers =
            string.Join(", ", sample.Units.Take(100).Select(index => index + 1))
            + (sample.Count > 100 ? " and more" : "");
        if (used.Count == 0 || used.Count < sample.Units.Distinct().Count())
        {
            throw new InputException(
                $"the sample is the subgroups [{numbers}], but not all of them have every value of '{section.Variable}'. Measure them, or leave out `n`."
            );
        }

        result.Blocks.Add(new TextBlock($"The limits rest on the subgroups {numbers}, chosen by {design.Id}."));
        result.MethodSentences.Add($"Subgroups were selected by {Methods.Name(design)}.");
        return used;
    }

    private static FigureBlock Figure(
        ChartSection section,
        List<Subgroup> all,
        List<Subgroup> used,
        List<ControlLimits> limits
    )
    {
        Series Means(string name, SeriesStyle style, List<Subgroup> subgroups) =>
            Series.Thinned(name, style, subgroups.Count, k => new(subgroups[k].Index + 1, subgroups[k].Mean));
        Mark[] Level(double y) => [new(all[0].Index + 1, y), new(all[^1].Index + 1, y)];
        List<Series> series =
        [
            Means("subgroup mean", all.Count > 200 ? SeriesStyle.Backdrop : SeriesStyle.LineWithPoints, all),
            new("", SeriesStyle.Guide, Level(limits[0].Centre)),
        ];

        // A mark without a value breaks the line, so that both limits of a method share a colour and a name.
        series.AddRange(
            limits.Select(method => new Series(
                method.Method,
                SeriesStyle.Line,
                [.. Level(method.Lower), new(double.NaN, double.NaN), .. Level(method.Upper)]
            ))
        );
        if (all.FindAll(limits[^1].Excludes) is [_, ..] outside)
        {
            series.Add(Means($"outside the {limits[^1].Method} limits", SeriesStyle.Points, outside));
        }

        if (section.N is not null)
        {
            series.Add(Means("used for the limits", SeriesStyle.Points, used));
        }

        return new($"Control chart of {section.Variable}", "subgroup", $"mean of {section.Subgroup} values", series);
    }
}
