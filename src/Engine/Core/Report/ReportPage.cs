using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Core.Report;

/// <summary>
/// Writes <c>report.html</c>. The template encodes every value but the drawings and the sections kept from the folder's
/// last report.
/// </summary>
internal static class ReportPage
{
    private const int MostRows = 600,
        MostFigures = 24,
        LongestCell = 400;
    private static readonly Lazy<IFluidTemplate> Template = new(() =>
    {
        using var source = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("page.liquid")!);
        return new FluidParser().Parse(source.ReadToEnd());
    });

    /// <summary>Loads and compiles what the page needs, which in a small study takes longer than the study.</summary>
    public static void WarmUp()
    {
        var result = new TaskResult("");
        result.Blocks.Add(
            new FigureBlock(
                "",
                "x",
                "y",
                [
                    new("a", SeriesStyle.Points, [new(0, 0), new(1, 1)]),
                    new("b", SeriesStyle.Intervals, [new(0, 0, 0, 1)]),
                ]
            )
        );
        result.Blocks.Add(
            new TableBlock(
                ["a"],
                [
                    ["1"],
                ]
            )
        );
        Render(new() { ["sections"] = new[] { Section(result) }, ["warnings"] = new[] { result.Answer } });
    }

    /// <param name="tasks">Every task in the folder, in the order of a run.</param>
    /// <param name="prominence">Orders the answers by the names of their tasks, least first.</param>
    /// <param name="results">The tasks that have just run.</param>
    /// <param name="earlier">The folder's last report, if it is as we wrote it.</param>
    public static string Write(
        IReadOnlyList<TaskRecord> tasks,
        Func<string, int> prominence,
        IReadOnlyList<TaskResult> results,
        string? earlier
    )
    {
        object? SectionOf(TaskRecord record) =>
            results.FirstOrDefault(result => result.Task == record.Name) is { } result
                ? Section(result)
                : Kept(record.Name, earlier);

        var frame = (tasks[^1].Config["frame"] ?? tasks[^1].Config["survey"])?["path"]?.ToString();
        var methods = tasks
            .Select(record => record.Methods)
            .Append($"The computations used Sampling {Manifest.ProgramVersion}.");
        var plugins = tasks.SelectMany(record => record.Plugins).Select(plugin => $"{plugin.Key} {plugin.Value}");
        var inputs = tasks
            .SelectMany(record => record.Inputs)
            .Distinct()
            .Select(file => new[] { file.Key, "input", file.Value });
        var outputs = tasks
            .SelectMany(record => record.Outputs)
            .Select(file => new[] { file.Key, "output", file.Value });
        return Render(
            new()
            {
                ["title"] = frame is null ? "Sampling report" : $"Sampling report: {Path.GetFileName(frame)}",
                ["answers"] = tasks
                    .OrderBy(record => prominence(record.Name))
                    .Select(record => record.Answer)
                    .ToArray(),
                ["warnings"] = tasks.SelectMany(record => record.Warnings).Distinct().Select(Capitalised).ToArray(),
                ["sections"] = tasks.Select(SectionOf).OfType<object>().ToArray(),
                ["methods"] = string.Join(' ', methods),
                ["seeds"] = string.Join(" and ", tasks.Select(record => record.Seed).Distinct()),
                ["generator"] = RandomSource.Algorithm,
                ["plugins"] = string.Join(", ", plugins.Distinct()),
                ["files"] = inputs.Concat(outputs).ToArray(),
            }
        );
    }

    private static string Capitalised(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static string Render(Dictionary<string, object?> values)
    {
        var context = new TemplateContext();
        foreach (var (name, value) in values)
        {
            context.SetValue(name, value);
        }

        return Template.Value.Render(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    private static Dictionary<string, object?>? Kept(string task, string? report)
    {
        var opening = $"<!--{task}-->";
        var start = report?.IndexOf(opening, StringComparison.Ordinal) ?? -1;
        var end = report?.IndexOf($"<!--/{task}-->", StringComparison.Ordinal) ?? -1;
        return start < 0 || end < start
            ? null
            : new() { ["task"] = task, ["kept"] = report![(start + opening.Length)..end] };
    }

    private static Dictionary<string, object?> Section(TaskResult result)
    {
        var figures = result.Blocks.OfType<FigureBlock>().Take(MostFigures).ToList();
        return new()
        {
            ["task"] = result.Task,
            ["heading"] = result.Heading,
            ["blocks"] = result
                .Blocks.Where(block => block is not FigureBlock figure || figures.Contains(figure))
                .Select((block, index) => Values(block, $"{result.Task}-{index}"))
                .ToArray(),
        };
    }

    private static Dictionary<string, object?> Values(Block block, string key) =>
        block switch
        {
            FigureBlock figure => new()
            {
                ["key"] = key,
                ["title"] = figure.Title,
                ["caption"] = figure.Caption,
                ["svg"] = Plots.Svg(figure, key),
            },
            TableBlock table => new()
            {
                ["headers"] = table.Headers.ToArray(),
                ["numeric"] = table.Headers.Select((_, column) => (object)table.IsNumeric(column)).ToArray(),
                ["rows"] = table
                    .Rows.Take(MostRows)
                    .Select(row =>
                        row.Select(cell => cell.Length > LongestCell ? cell[..LongestCell] + "…" : cell).ToArray()
                    )
                    .ToArray(),
                ["more"] = table.Rows.Count - MostRows,
            },
            _ => new() { ["text"] = ((TextBlock)block).Text },
        };
}
