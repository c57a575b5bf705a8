using System.Diagnostics;
using System.Globalization;
using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Host;

/// <summary>
/// Results go to <see cref="Out"/>; progress, warnings and errors to <see cref="Error"/>. Users' text cannot steer the
/// terminal.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int BarWidth = 30;
    private readonly Lock _gate = new();
    private long _lastProgress = Stopwatch.GetTimestamp();
    private bool _barShown;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether a progress bar can be redrawn in place.</summary>
    public bool IsInteractive { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Folders to use in place of the default ones.</summary>
    public IReadOnlyList<string>? PluginFolders { get; init; }

    /// <summary>Plugins that are already loaded, for an invocation that names no further folder.</summary>
    public ComponentRegistry? Loaded { get; init; }

    public void Line(string text = "") => Write(output, text);

    public void Note(string text) => Write(error, text);

    public void Warn(string text) => Write(error, $"warning: {text}");

    public void Fail(string text) => Write(error, $"error: {text}");

    /// <summary>Redraws a bar, or in a log adds a line every ten seconds. Thread-safe.</summary>
    public void Progress(string activity, double share)
    {
        lock (_gate)
        {
            if (Stopwatch.GetElapsedTime(_lastProgress).TotalSeconds < (IsInteractive ? 0.1 : 10))
            {
                return;
            }

            share = Math.Clamp(share, 0, 1);
            var text = string.Create(
                CultureInfo.InvariantCulture,
                $"[{new string('#', (int)(share * BarWidth)), -BarWidth}] {100 * share, 3:F0}% "
                    + $"{Harmless(activity[..Math.Min(40, activity.Length)])}"
            );
            error.Write(IsInteractive ? $"\r{text, -78}" : text + Environment.NewLine);
            (_lastProgress, _barShown) = (Stopwatch.GetTimestamp(), IsInteractive);
        }
    }

    public void Show(TaskResult result)
    {
        Line(result.Answer);
        foreach (var block in result.Blocks)
        {
            if (block is TextBlock paragraph)
            {
                Line(paragraph.Text);
            }
            else if (block is TableBlock table)
            {
                Line();
                Show(table);
                Line();
            }
        }

        if (result.Blocks.FindLast(block => block is not FigureBlock) is not TableBlock)
        {
            Line();
        }
    }

    public void Show(TableBlock table)
    {
        List<string[]> rows = [.. table.Rows.Prepend(table.Headers).Select(row => row.Select(Harmless).ToArray())];
        var widths = new int[table.Headers.Count];
        var isNumeric = new bool[widths.Length];
        var rule = new string[widths.Length];
        for (var column = 0; column < widths.Length; column++)
        {
            widths[column] = rows.Max(row => row[column].Length);
            isNumeric[column] = table.IsNumeric(column);
            rule[column] = new('-', column == widths.Length - 1 ? Math.Min(40, widths[column]) : widths[column]);
        }

        string Padded(string cell, int column) =>
            isNumeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        rows.Insert(1, rule);
        foreach (var row in rows)
        {
            Line(string.Join("  ", row.Take(widths.Length).Select(Padded)).TrimEnd());
        }
    }

    // Control characters and changes of writing direction are shown by their codes.
    private static string Harmless(string text) => text.Any(IsSteering) ? string.Concat(text.Select(Shown)) : text;

    private static string Shown(char letter) => IsSteering(letter) ? $"\\u{(int)letter:X4}" : letter.ToString();

    private static bool IsSteering(char letter) =>
        char.IsControl(letter) || letter is >= '\u202A' and <= '\u202E' or >= '\u2066' and <= '\u2069';

    private void Write(TextWriter writer, string text)
    {
        lock (_gate)
        {
            if (_barShown)
            {
                error.Write($"\r{"", 78}\r");
                _barShown = false;
            }

            writer.WriteLine(Harmless(text));
        }
    }
}
