using System.Text;

namespace Sampling.Engine.Core.Report;

/// <summary>Makes any text fit to stand in a chart: harmless, and broken into lines that fit their space.</summary>
internal static class ChartLabel
{
    public const double FontSize = 13;
    public const double LineHeight = 1.25 * FontSize;

    // Only a label that would crowd out the chart itself is cut.
    private const int MostLines = 8;

    /// <param name="text">The label.</param>
    /// <param name="width">The pixels that a line may take.</param>
    public static string Of(string text, double width)
    {
        List<string> lines = [""];
        foreach (var rune in text.EnumerateRunes())
        {
            var letter = Harmless(rune);
            if (letter != " " && TextRuler.Width(lines[^1] + letter, FontSize) > width)
            {
                if (lines.Count == MostLines)
                {
                    return string.Join('\n', lines) + "…";
                }

                StartLine(lines);
            }

            lines[^1] += letter;
        }

        return string.Join('\n', lines);
    }

    public static int Lines(string label) => 1 + label.AsSpan().Count('\n');

    // The word in hand moves to the new line, unless it fills the old one.
    private static void StartLine(List<string> lines)
    {
        var line = lines[^1];
        var space = line.LastIndexOf(' ');
        lines[^1] = space > 0 ? line[..space] : line;
        lines.Add(space > 0 ? line[(space + 1)..] : "");
    }

    // XML cannot hold control characters, and the library reads ^{ and _{ as the start of raised or lowered text.
    private static string Harmless(Rune letter) =>
        letter.Value switch
        {
            < 32 or 0xFFFE or 0xFFFF => " ",
            '{' => "\u200B{",
            _ => letter.ToString(),
        };
}
