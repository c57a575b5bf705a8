using System.Text;

namespace Sampling.Delimited;

/// <summary>
/// Rewrites loose text as the strict kind that the row parser takes, line for line. A cell with a quote inside it, such
/// as an inch mark, is put in quotes, and if asked, a run of blanks becomes one space.
/// </summary>
/// <remarks>This goes a letter at a time, so only a file that needs it passes through it.</remarks>
internal sealed class MendedText(TextReader source, char delimiter, bool quotes, bool joinsBlanks) : TextReader
{
    private readonly StringBuilder _cell = new();
    private readonly StringBuilder _mended = new();
    private int _handedOut;
    private bool _isAtLineStart = true;
    private bool _isAtEnd;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && (_handedOut < _mended.Length || MendCell()))
        {
            var length = Math.Min(buffer.Length - filled, _mended.Length - _handedOut);
            _mended.CopyTo(_handedOut, buffer[filled..], length);
            _handedOut += length;
            filled += length;
        }

        return filled;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private bool MendCell()
    {
        if (_isAtEnd)
        {
            return false;
        }

        var end = ReadCell(out var hasStrayQuote);
        _mended.Clear();
        _handedOut = 0;
        if (joinsBlanks && _cell.Length > 0 && !_isAtLineStart)
        {
            _mended.Append(' ');
        }

        _mended.Append(hasStrayQuote ? _cell.Replace("\"", "\"\"").Insert(0, '"').Append('"') : _cell);
        var endsLine = end is '\n' or '\r';
        _isAtEnd = end < 0;
        _isAtLineStart = endsLine || (_isAtLineStart && _cell.Length == 0);
        if (endsLine || !(_isAtEnd || joinsBlanks))
        {
            _mended.Append((char)end);
        }

        return true;
    }

    // Gives the letter that ends the cell, or −1. A cell that is too long ends there, for the parser to refuse.
    private int ReadCell(out bool hasStrayQuote)
    {
        var (isBlank, isEnclosed, isInQuotes) = (true, false, false);
        hasStrayQuote = false;
        _cell.Clear();
        while (_cell.Length <= TextFile.LongestLine && source.Read() is >= 0 and var letter)
        {
            if (!isInQuotes && (letter == delimiter || letter is '\n' or '\r' || (joinsBlanks && letter == '\t')))
            {
                return letter;
            }

            if (letter == '"' && quotes)
            {
                isEnclosed |= isBlank;
                isInQuotes = isEnclosed && !isInQuotes;
                hasStrayQuote = !isEnclosed;
            }

            isBlank &= letter == ' ';
            _cell.Append((char)letter);
        }

        return -1;
    }
}
