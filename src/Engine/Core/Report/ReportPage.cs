using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Report;

/// <summary>Writes <c>report.html</c>.</summary>
internal static class ReportPage
{
    /// <summary>Loads and compiles what the page needs, which in a small study takes longer than the study.</summary>
    public static void WarmUp()
    {
        Series[] series =
        [
            new("a", SeriesStyle.Points, [new(0, 0), new(1, 1)]),
            new("b", SeriesStyle.Intervals, [new(0, 0, 0, 1)]),
        ];
        var result = new TaskResult("");
        result.Blocks.Add(new FigureBlock("", "x", "y", series) { EqualScale = true, MetresPerUnit = 1 });
        ReportSection.Write(new(), result);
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
        var page = new Html();
        var frame = (tasks[^1].Config["frame"] ?? tasks[^1].Config["survey"])?["path"]?.ToString();
        WriteHead(page, frame is null ? "Sampling report" : $"Sampling report: {Path.GetFileName(frame)}");
        WriteAnswers(page, tasks.OrderBy(record => prominence(record.Name)));
        WriteWarnings(page, [.. tasks.SelectMany(record => record.Warnings).Distinct()]);
        foreach (var record in tasks)
        {
            if (results.FirstOrDefault(result => result.Task == record.Name) is { } result)
            {
                ReportSection.Write(page, result);
            }
            else if (earlier is not null)
            {
                ReportSection.Keep(page, record.Name, earlier);
            }
        }

        var methods = string.Join(' ', tasks.Select(record => record.Methods));
        page.Line($"<h2>Methods</h2>");
        page.Line($"<p>{methods} The computations used Sampling {Manifest.ProgramVersion}.</p>");
        WriteRecord(page, tasks);
        page.Line($"</body>\n</html>\n");
        return page.ToString();
    }

    private static void WriteHead(Html page, string title)
    {
        const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
        using var styles = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("page.css")!);
        page.Add($"<!DOCTYPE html>\n<html lang=\"en\">\n<head>");
        page.Line($"<meta charset=\"utf-8\">");
        page.Line($"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        page.Line($"<meta http-equiv=\"Content-Security-Policy\" content=\"{new Markup(Policy)}\">");
        page.Line($"<link rel=\"icon\" href=\"data:,\">");
        page.Line($"<title>{title}</title>");
        page.Line($"<style>\n{new Markup(styles.ReadToEnd())}</style>\n</head>\n<body>");
        page.Line($"<h1>{title}</h1>");
    }

    private static void WriteAnswers(Html page, IEnumerable<TaskRecord> tasks)
    {
        page.Line($"<div class=\"answer\">");
        foreach (var record in tasks)
        {
            page.Line($"<p>{record.Answer}</p>");
        }

        page.Line($"</div>");
    }

    private static void WriteWarnings(Html page, List<string> warnings)
    {
        if (warnings.Count == 0)
        {
            return;
        }

        page.Line($"<div class=\"warnings\"><h2>Warnings</h2><ul>");
        foreach (var warning in warnings)
        {
            page.Line($"<li>{Capitalised(warning)}</li>");
        }

        page.Line($"</ul></div>");
    }

    private static void WriteRecord(Html page, IReadOnlyList<TaskRecord> tasks)
    {
        var seeds = string.Join(" and ", tasks.Select(record => $"{record.Seed}").Distinct());
        var plugins = tasks.SelectMany(
            record => record.Plugins.Keys,
            (record, name) => $"{name} {record.Plugins[name]}"
        );
        page.Line($"<h2>Record</h2>");
        page.Line($"<p>Seed {seeds}, with the generator {RandomSource.Algorithm}. ");
        page.Add($"Plugins: {string.Join(", ", plugins.Distinct())}. ");
        page.Add($"<code>sampling verify</code> repeats this run from <code>manifest.json</code>.</p>");
        page.Line($"<table>\n<thead><tr><th>File</th><th>Role</th><th>SHA-256</th></tr></thead>");
        WriteFiles(page, "input", tasks.Select(record => record.Inputs));
        WriteFiles(page, "output", tasks.Select(record => record.Outputs));
        page.Line($"</table>");
    }

    private static void WriteFiles(Html page, string role, IEnumerable<IReadOnlyDictionary<string, string>> ofTasks)
    {
        HashSet<string> listed = [];
        foreach (var hashes in ofTasks)
        {
            foreach (var (name, hash) in hashes)
            {
                if (listed.Add(name + hash))
                {
                    page.Line($"<tr><td>{name}</td><td>{role}</td><td class=\"hash\">{hash}</td></tr>");
                }
            }
        }
    }

    private static string Capitalised(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
