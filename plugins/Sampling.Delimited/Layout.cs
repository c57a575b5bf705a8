namespace Sampling.Delimited;

/// <summary>Where a file's table starts and how its cells are parted, as judged from its first lines.</summary>
/// <param name="Delimiter">The character between cells.</param>
/// <param name="LinesBefore">The number of lines before the first row of data.</param>
/// <param name="Names">The names of the columns.</param>
/// <param name="FirstRows">The first rows of data.</param>
internal sealed record Layout(char Delimiter, int LinesBefore, string[] Names, List<string[]> FirstRows)
{
    public const int MostColumns = 100_000;
    private const int MostRowsJudged = 500;

    public static Layout Detect(TextFile file, DelimitedText.Options options, IDiagnostics diagnostics)
    {
        var skip = options.Skip ?? 0;
        var delimiter = options.DelimiterMark;
        var head = file.Head(skip);
        if (head is ['s', 'e', 'p', '=', ',' or ';' or '\t' or '|', '\n', ..])
        {
            // Excel's own hint.
            delimiter = delimiter ?? head[4];
            head = head[6..];
            skip = skip + 1;
        }

        var findHeader = options is { Skip: null, Header: true };
        var readings = (delimiter is { } given ? $"{given}" : "\t;|,")
            .Where(mark => delimiter is not null || head.Contains(mark))
            .Select(mark => new Reading(mark, Split(head, mark, options.Quotes), findHeader))
            .Where(reading => delimiter is not null || reading.IsTable)
            .OrderBy(reading => reading.Misfits)
            .ThenBy(reading => reading.HeaderAt)
            .ToList();
        if (
            readings is [var one, var other, ..]
            && one.Misfits == other.Misfits
            && one.HeaderAt == other.HeaderAt
            && one.Width == other.Width
        )
        {
            throw new InputException(
                $"both {Word(one.Delimiter)} and {Word(other.Delimiter)} divide every row evenly. "
                    + "Say which parts the cells with `delimiter`."
            );
        }

        var best = readings.FirstOrDefault() ?? new Reading('\t', Split(head, '\t', options.Quotes), findHeader: false);
        if (best.Rows.Count == 0)
        {
            throw new InputException(skip > 0 ? $"the file has nothing after line {skip}." : "the file is empty.");
        }

        var header = best.Rows[best.HeaderAt];
        if (header.Cells.Length > MostColumns)
        {
            throw new InputException($"the file has {header.Cells.Length} columns, and the limit is {MostColumns}.");
        }

        if (options.Header)
        {
            Review(best, $"{file.Name}:{skip + header.Line + 1}", diagnostics);
        }

        return new(
            best.Delimiter,
            skip + (options.Header ? header.NextLine : header.Line),
            [
                .. header
                    .Cells.Take(options.Header ? header.Reach : header.Cells.Length)
                    .Select((name, index) => options.Header && name != "" ? name : $"column_{index + 1}"),
            ],
            [.. best.Rows.Skip(best.HeaderAt + (options.Header ? 1 : 0)).Select(row => row.Cells)]
        );
    }

    public static string Word(char delimiter) =>
        delimiter switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            _ => $"'{delimiter}'",
        };

    // A row of data taken for the header would lose a unit unnoticed.
    private static void Review(Reading reading, string place, IDiagnostics diagnostics)
    {
        var header = reading.Rows[reading.HeaderAt];
        if (
            reading.HeaderAt > 0
            && header.Numbers > 0
            && reading.Rows.Take(reading.HeaderAt).Any(row => row.Filled > 1 && row.Filled * 2 > header.Filled)
        )
        {
            throw new InputException(
                $"this is the first row with {header.Cells.Length} cells like the rest, but it holds numbers "
                    + "and so is no header. Give the header a name for each column, or count the lines "
                    + "before it with `skip`.",
                place
            );
        }

        if (header.Numbers == header.Filled)
        {
            diagnostics.Warn(
                $"{place}: the header holds only numbers. If the file has no header, set `header: false`."
            );
        }
        else if (reading.HeaderAt > 0)
        {
            diagnostics.Warn(
                $"{place}: this is taken as the header, and the text above it as a title. `skip` sets another line."
            );
        }
    }

    // A quote counts only at the start of a cell here, so that one in a title does no harm.
    private static List<Row> Split(string text, char delimiter, bool quotes)
    {
        var rows = new List<Row>();
        var cells = new List<string>();
        var start = 0;
        var line = 0;
        var firstLine = 0;
        var quoted = false;
        for (var at = 0; at <= text.Length && rows.Count < MostRowsJudged; at++)
        {
            var letter = at < text.Length ? text[at] : '\n';
            line += letter == '\n' ? 1 : 0;
            if (letter == '"' && quotes && text.AsSpan(start, at - start + 1).TrimStart(' ')[0] == '"')
            {
                quoted = !quoted;
            }
            else if ((!quoted && (letter == delimiter || letter == '\n')) || at == text.Length)
            {
                if (cells.Count <= MostColumns)
                {
                    cells.Add(RowReader.Clean(text.AsSpan(start, at - start), quotes).ToString());
                }

                start = at + 1;
                if (letter == '\n')
                {
                    if (cells.Exists(cell => cell != ""))
                    {
                        rows.Add(new([.. cells], firstLine, line));
                    }

                    cells.Clear();
                    firstLine = line;
                }
            }
        }

        return rows;
    }

    private sealed record Row(string[] Cells, int Line, int NextLine)
    {
        /// <summary>The number of cells up to the last that is not empty.</summary>
        public int Reach { get; } = Array.FindLastIndex(Cells, cell => cell != "") + 1;

        public int Filled => Cells.Count(cell => cell != "");

        public int Numbers => Cells.Count(NumberStyle.CouldBeNumber);
    }

    /// <summary>The first lines as one delimiter parts them.</summary>
    private sealed class Reading
    {
        public Reading(char delimiter, List<Row> rows, bool findHeader)
        {
            (Delimiter, Rows) = (delimiter, rows);
            if (rows.Count == 0)
            {
                return;
            }

            // The later rows are surely data. In a file of two rows, the first is the better witness.
            var body = rows.Count == 2 ? rows[..1] : rows[(rows.Count / 2)..];
            var overall = rows.CountBy(row => row.Cells.Length).ToDictionary();
            Width = body.CountBy(row => row.Cells.Length)
                .MaxBy(width => (width.Value, overall[width.Key], width.Key))
                .Key;
            var reach = body.Where(row => row.Cells.Length == Width).Max(row => row.Reach);
            bool Heads(Row row) =>
                row.Reach >= reach && (row.Cells.Length == Width || row.Reach == reach) && 2 * row.Filled >= row.Reach;
            HeaderAt = findHeader ? Math.Max(0, rows.FindIndex(Heads)) : 0;

            // A title as wide as the table is known by the blank line between it and a second row of words.
            if (
                findHeader
                && rows.Skip(HeaderAt).Take(3).ToList() is [var title, var next, var data]
                && next.Line > title.NextLine
                && data.Line == next.NextLine
                && Heads(next)
                && next.Numbers == 0
                && next.Filled == next.Reach
                && data.Numbers > 0
            )
            {
                HeaderAt++;
            }

            Misfits = rows.Skip(HeaderAt + 1).Count(row => row.Cells.Length != Width);
        }

        public char Delimiter { get; }

        public List<Row> Rows { get; }

        public int Width { get; }

        public int HeaderAt { get; }

        public int Misfits { get; }

        // One column of decimal commas under its name is not a table of two columns under a title.
        public bool IsTable =>
            Rows.Count > 0
            && (Width > 1 || Rows[0].Reach > 1)
            && (HeaderAt == 0 || Rows[HeaderAt].Numbers < Rows[HeaderAt].Filled || Rows[HeaderAt - 1].Filled > 1);
    }
}
