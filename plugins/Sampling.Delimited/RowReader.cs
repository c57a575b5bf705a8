using System.Runtime.CompilerServices;
using csFastFloat;
using nietras.SeparatedValues;

namespace Sampling.Delimited;

/// <summary>
/// One pass over the rows of data. Blank rows are passed over, and a row of another width is an error.
/// </summary>
internal sealed class RowReader : IRowReader
{
    // The contract reads numbers of up to this length faster than the library, which is the faster for longer ones.
    private const int LongestShort = 15;

    private readonly TextFile _file;
    private readonly Layout _layout;
    private readonly NumberStyle[] _styles;
    private readonly bool _quotes;
    private readonly char[] _plain = new char[NumberText.Longest];
    private SepReader _rows;
    private bool _isMended;
    private int _linesBefore;
    private int _nextLine;

    public RowReader(TextFile file, Layout layout, NumberStyle[] styles, bool quotes)
    {
        _file = file;
        _layout = layout;
        _styles = styles;
        _quotes = quotes;
        _rows = Parse(layout.LinesBefore, layout.JoinsBlanks);
    }

    public int Line { get; private set; }

    private string Place => $"{_file.Name}:{Line}";

    /// <summary>A cell without the spaces and quotes around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell, bool quotes) =>
        cell is [> '"' and < '\u007F', ..] && cell[^1] is > '"' and < '\u007F' ? cell : Unwrap(cell, quotes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (Advance())
        {
            // The parser's own LineNumberFrom is wrong for the first row of a file without a header.
            var row = _rows.Current;
            (Line, _nextLine) = (_nextLine, _linesBefore + row.LineNumberToExcl);
            if (
                (
                    row.ColCount == _styles.Length
                    && _nextLine - Line <= 1
                    && row[0].Span is [> '"' and < '\u007F', ..]
                    && row.Span[^1] is not ('\n' or '\r')
                ) || Inspect(row)
            )
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> Verbatim(int column) => Clean(_rows.Current[column].Span, _quotes);

    public ReadOnlySpan<char> Text(int column)
    {
        var cell = Verbatim(column);
        return
            _styles[column].Rewrites
            && MarkOf(cell, column) is { } mark
            && NumberText.TryPlain(cell, mark, _plain, out var length)
            ? _plain.AsSpan(0, length)
            : cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNumber(int column, out double value)
    {
        var cell = Verbatim(column);
        var isPlain = _styles[column].Mark == '.' && cell is [.., >= '0' and <= '9'];
        return (isPlain && (cell.Length <= LongestShort ? Cells.TryNumber(cell, out value) : TryLong(cell, out value)))
            || TryStyled(cell, column, out value);
    }

    public void Dispose() => _rows.Dispose();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryLong(ReadOnlySpan<char> cell, out double value) =>
        FastDoubleParser.TryParseDouble(cell, out var used, out value) && used == cell.Length && double.IsFinite(value);

    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell, bool quotes)
    {
        cell = cell.Trim();
        return !quotes || cell is not ['"', .. var inner, '"'] ? cell
            : inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsSpan().Trim()
            : inner.Trim();
    }

    private SepReader Parse(int linesBefore, bool mended)
    {
        (_linesBefore, _nextLine, _isMended) = (linesBefore, linesBefore + 1, mended);
        TextReader text = _file.Open(linesBefore);
        try
        {
            return new SepReaderOptions(Sep.New(_layout.Delimiter))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = !_quotes,
            }.From(mended ? new MendedText(text, _layout.Delimiter, _quotes, _layout.JoinsBlanks) : text);
        }
        catch (NotSupportedException)
        {
            text.Dispose();
            return _quotes && !mended && _file.HasQuote(_nextLine)
                ? Parse(linesBefore, mended: true)
                : throw _file.LineTooLong(_nextLine);
        }
    }

    // The parser takes any quote for the start of a quoted cell. Where that may be the fault, the rest of the file is
    // read again with the quotes inside cells mended.
    private bool MendsFrom(int line)
    {
        if (_isMended || !_quotes)
        {
            return false;
        }

        _rows.Dispose();
        _rows = Parse(line - 1, mended: true);
        return true;
    }

    private bool Advance()
    {
        try
        {
            return _rows.MoveNext();
        }
        catch (NotSupportedException)
        {
            return _file.HasQuote(_nextLine) && MendsFrom(_nextLine) ? Advance() : throw _file.LineTooLong(_nextLine);
        }
    }

    // False for a row that is blank, or is to be read again.
    private bool Inspect(SepReader.Row row)
    {
        var reach = 0;
        for (var column = 0; column < row.ColCount; column++)
        {
            var raw = row[column].Span;
            if (
                raw.ContainsAny('\n', '\r')
                && (raw.Trim() is not ['"', .. var inner, '"'] || inner.Count('"') != 2 * inner.Count("\"\""))
            )
            {
                return MendsFrom(Line)
                    ? false
                    : throw new InputException(
                        "a quote in this row is not closed, so it swallows the next rows. "
                            + "Close it, or set `quotes: false`.",
                        Place
                    );
            }

            // DOS ended a file with Ctrl-Z.
            reach = Clean(raw, _quotes) is "" or "\u001A" ? reach : column + 1;
        }

        if (reach == 0 || (row.ColCount >= _styles.Length && reach <= _styles.Length))
        {
            return reach > 0;
        }

        return row.Span.Contains('"') && MendsFrom(Line)
            ? false
            : throw new MisshapenRowException(
                $"this row has {row.ColCount} {(row.ColCount == 1 ? "cell" : "cells")}, but the header has {_styles.Length}. "
                    + $"Cells are taken to be parted by {Layout.Word(_layout.Delimiter)}: quote any cell "
                    + "that holds one, or set `delimiter`.",
                Place,
                CellsOf(row)
            );
    }

    private string[] CellsOf(SepReader.Row row)
    {
        var cells = new string[row.ColCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = Clean(row[column].Span, _quotes).ToString();
        }

        return cells;
    }

    private bool TryStyled(ReadOnlySpan<char> cell, int column, out double value)
    {
        value = double.NaN;
        var mark = MarkOf(cell, column) ?? throw NumberText.Ambiguous(cell, _layout.Names[column], Place);
        return NumberText.TryPlain(cell, mark, _plain, out var length)
            ? Cells.TryNumber(_plain.AsSpan(0, length), out value)
            : Cells.IsMissing(cell);
    }

    private char? MarkOf(ReadOnlySpan<char> cell, int column) => _styles[column].Mark ?? NumberText.MarkOf(cell);
}
