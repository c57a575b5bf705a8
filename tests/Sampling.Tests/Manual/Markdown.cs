using System.Text.RegularExpressions;

namespace Sampling.Tests.Manual;

/// <summary>Writes a page's tables, and reads its code blocks.</summary>
internal static class Markdown
{
    public static string Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows) =>
        string.Join(
            '\n',
            rows.Prepend(headers.Select(_ => "---"))
                .Prepend(headers)
                .Select(row =>
                    $"| {string.Join(" | ", row.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |"
                )
        );

    public static List<string> Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(Path.Combine(Repository.Root, "docs", page)),
                    $"^```{language}\n(.*?)^```$",
                    RegexOptions.Multiline | RegexOptions.Singleline
                )
                .Select(match => match.Groups[1].Value),
        ];
}
