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

    /// <summary>Whether a run of spaces and tabs parts two cells.</summary>
    public bool JoinsBlanks { get; private init; }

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

        var mayBeSpaced = readings is [] or [{ Delimiter: ' ', Misfits: > 0 }];
        var spaced = options.Spaces && mayBeSpaced ? Spaced(head, options, findHeader) : null;
        var best = spaced
            ?? readings.FirstOrDefault()
            ?? new Reading('\t', Split(head, '\t', options.Quotes), findHeader: false);
        if (best.Rows.Count == 0)
        {
            throw new InputException(skip > 0 ? $"the file has nothing after line {skip}." : "the file is empty.");
        }

        var header = best.Rows[best.HeaderAt];
        if (header.Cells.Length > MostColumns)
        {
            throw new InputException($"the file has {header.Cells.Length} columns, and the limit is {MostColumns}.");
        }

        var place = $"{file.Name}:{skip + header.Line + 1}";
        var hasHeader = options.Header;
        if (hasHeader && header.Numbers == header.Filled && (spaced is not null || (options.Spaces && file.IsXyz)))
        {
            hasHeader = false;
            diagnostics.Warn(
                $"{place}: this row holds only numbers, so it is taken as data, and the columns are named column_1, "
                    + "column_2 and so on. `header: false` says so."
            );
        }
        else if (hasHeader)
        {
            Review(best, place, diagnostics);
        }

        return new(
            best.Delimiter,
            skip + (hasHeader ? header.NextLine : header.Line),
            [
                .. header
                    .Cells.Take(hasHeader ? header.Reach : header.Cells.Length)
                    .Select((name, index) => hasHeader && name != "" ? name : $"column_{index + 1}"),
            ],
            [.. best.Rows.Skip(best.HeaderAt + (hasHeader ? 1 : 0)).Select(row => row.Cells)]
        )
        {
            JoinsBlanks = spaced is not null,
        };
    }

    public static string Word(char delimiter) =>
        delimiter switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{delimiter}'",
        };

    // One column of names or of numbers such as 1 234 has spaces too, so it takes more than even rows to be a table.
    private static Reading? Spaced(string head, DelimitedText.Options options, bool findHeader)
    {
        using var mended = new MendedText(new StringReader(head), ' ', options.Quotes, joinsBlanks: true);
        var reading = new Reading(' ', Split(mended.ReadToEnd(), ' ', options.Quotes), findHeader);
        if (reading.Width < 2 || 10 * reading.Misfits > reading.Rows.Count)
        {
            return null;
        }

        if (
            options.DelimiterMark is not null
            || (
                reading.HeaderAt == 0
                && head.TrimStart().StartsWith('"')
                && reading.Rows[0].Cells.Length == reading.Width
            )
        )
        {
            return reading;
        }

        var (top, body) = (reading.Rows[reading.HeaderAt], reading.Rows[(reading.HeaderAt + 1)..]);
        var hasOnlyCommentsAbove = reading.Rows.Take(reading.HeaderAt).All(row => row.Cells[0].StartsWith('#'));
        var areThousands =
            top.Numbers == 0
            && reading.Width == 2
            && body.TrueForAll(row => NumberStyle.CouldBeNumber(string.Join(' ', row.Cells)));
        var haveNumbers = 2 * body.Count(row => row.Numbers >= 2) > body.Count;
        return hasOnlyCommentsAbove && top.Cells.Length == reading.Width && haveNumbers && !areThousands
            ? reading
            : null;
    }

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

        if (header.Numbers > 0 && header.Numbers < header.Filled)
        {
            HeaderRow.WarnIfData(
                header.Cells,
                [.. reading.Rows.Skip(reading.HeaderAt + 1).Select(row => row.Cells)],
                place,
                diagnostics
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

        if (quotes && HasRowNames(text, rows))
        {
            rows[0] = new(["", .. rows[0].Cells], rows[0].Line, rows[0].NextLine);
        }

        return rows;
    }

    // R's write.table starts each row with its name in quotes, and gives that column no place in the header.
    private static bool HasRowNames(string text, List<Row> rows) =>
        rows is [var header, _, ..]
        && text.StartsWith('"')
        && text.AsSpan(text.IndexOf('\n', StringComparison.Ordinal) + 1).StartsWith('"')
        && header.Cells.Length > 1
        && rows.Skip(1).All(row => row.Cells.Length == header.Cells.Length + 1)
        && rows.Exists(row => row.Reach > header.Cells.Length);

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
            Width = CommonestWidth(body, rows);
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

        // Ties go to the commoner in all the rows, and then to the wider.
        private static int CommonestWidth(List<Row> body, List<Row> all)
        {
            // The usual case, which spares a small study compiling the counts.
            if (body.TrueForAll(row => row.Cells.Length == body[0].Cells.Length))
            {
                return body[0].Cells.Length;
            }

            var overall = all.CountBy(row => row.Cells.Length).ToDictionary();
            return body.CountBy(row => row.Cells.Length)
                .MaxBy(width => (width.Value, overall[width.Key], width.Key))
                .Key;
        }
    }
}
