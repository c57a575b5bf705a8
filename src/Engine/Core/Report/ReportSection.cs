namespace Sampling.Engine.Core.Report;

/// <summary>Writes one task's part of the report, between comments by which a later run finds it.</summary>
internal static class ReportSection
{
    private const int MostRows = 600;
    private const int MostFigures = 24;
    private const int LongestCell = 400;

    private static readonly Markup OfNumber = new(" class=\"number\"");
    private static readonly Markup OfText = new("");

    public static void Write(Html page, TaskResult result)
    {
        var figures = 0;
        var place = 0;
        page.Line($"<!--{result.Task}-->");
        page.Line($"<h2>{result.Heading}</h2>");
        foreach (var block in result.Blocks)
        {
            if (block is not FigureBlock || ++figures <= MostFigures)
            {
                Write(page, block, $"{result.Task}-{place++}");
            }
        }

        page.Line($"<!--/{result.Task}-->");
    }

    /// <summary>Copies a task's part from the folder's last report, if that has one.</summary>
    public static void Keep(Html page, string task, string report)
    {
        var opening = $"<!--{task}-->";
        var start = report.IndexOf(opening, StringComparison.Ordinal);
        var end = report.IndexOf($"<!--/{task}-->", StringComparison.Ordinal);
        if (start >= 0 && end >= start)
        {
            page.Line($"<!--{task}-->{new Markup(report[(start + opening.Length)..end])}<!--/{task}-->");
        }
    }

    private static void Write(Html page, Block block, string key)
    {
        switch (block)
        {
            case FigureBlock figure:
                page.Line($"<figure><figcaption id=\"{key}\"><b>{figure.Title}.</b> {figure.Caption}</figcaption>");
                page.Add($"{new Markup(Plots.Svg(figure, key))}</figure>");
                break;
            case TableBlock table:
                Write(page, table);
                break;
            default:
                page.Line($"<p>{((TextBlock)block).Text}</p>");
                break;
        }
    }

    private static void Write(Html page, TableBlock table)
    {
        Markup[] classes = [.. table.Headers.Select((_, column) => table.IsNumeric(column) ? OfNumber : OfText)];
        page.Line($"<div class=\"scroll\"><table>");
        page.Line($"<thead><tr>");
        for (var column = 0; column < classes.Length; column++)
        {
            page.Add($"<th{classes[column]}>{table.Headers[column]}</th>");
        }

        page.Add($"</tr></thead>");
        foreach (var row in table.Rows.Take(MostRows))
        {
            page.Line($"<tr>");
            for (var column = 0; column < row.Count; column++)
            {
                page.Add($"<td{classes.ElementAtOrDefault(column)}>{Shortened(row[column])}</td>");
            }

            page.Add($"</tr>");
        }

        page.Line($"</table></div>");
        if (table.Rows.Count > MostRows)
        {
            page.Add($"<p>{table.Rows.Count - MostRows} more rows are in the CSV file.</p>");
        }
    }

    private static string Shortened(string cell) => cell.Length > LongestCell ? cell[..LongestCell] + "…" : cell;
}
