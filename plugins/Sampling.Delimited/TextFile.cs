using System.IO.Compression;
using System.Text;

namespace Sampling.Delimited;

/// <summary>A file of text in whatever encoding it was saved, unpacked if it is gzipped.</summary>
internal sealed class TextFile
{
    /// <summary>In characters. It is also the most that the row parser takes.</summary>
    public const int LongestLine = 1 << 24;

    private const int HeadBytes = 1 << 17;
    private readonly string _path;
    private readonly Encoding _encoding;
    private readonly int _preamble;
    private bool _isReviewed;

    // Without this, a gzip file that was cut short reads as a shorter frame.
    static TextFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public TextFile(string path, string? encoding, IDiagnostics diagnostics)
    {
        _path = path;
        var head = new byte[HeadBytes];
        using (var stream = OpenBytes())
        {
            Array.Resize(ref head, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        }

        (_encoding, _preamble) = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when encoding is not null => (TextEncodings.Named(encoding)!, 0),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InputException(
                "this is a workbook or an archive, not text. Give it its own extension, or set `format: xlsx`."
            ),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (
                Encoding.GetEncoding(
                    Encoding.UTF8.CodePage,
                    EncoderFallback.ReplacementFallback,
                    new WesternFallback(() => ReviewEncoding(diagnostics))
                ),
                0
            ),
        };
    }

    /// <summary>The file as messages name it.</summary>
    public string Name =>
        Path.GetRelativePath(Environment.CurrentDirectory, _path) is var relative
        && !relative.StartsWith("..", StringComparison.Ordinal)
            ? relative
            : _path;

    /// <summary>Whether the name says that the file is a list of points, which seldom has a header.</summary>
    public bool IsXyz => Path.GetFileName(_path).Split('.').Skip(1).Contains("xyz", StringComparer.OrdinalIgnoreCase);

    public InputException LineTooLong(int line) =>
        new(
            $"this row is over the limit of {LongestLine >> 20} million characters. "
                + "Look for a quote that is not closed, or for missing line ends.",
            $"{Name}:{line}"
        );

    /// <summary>The text from the start of line <paramref name="skip"/> + 1.</summary>
    public StreamReader Open(int skip)
    {
        var bytes = OpenBytes();
        bytes.ReadExactly(new byte[_preamble]);
        var text = new StreamReader(bytes, _encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
        while (skip > 0 && text.Read() is >= 0 and var letter)
        {
            skip -= letter == '\n' || (letter == '\r' && text.Peek() != '\n') ? 1 : 0;
        }

        return text;
    }

    /// <summary>The number of lines, or null if the file is packed. It is much quicker than parsing them.</summary>
    /// <param name="shortest">The fewest bytes in a line that counts, which bounds the number where most are blank.</param>
    public int? CountLines(int shortest)
    {
        using var bytes = OpenBytes();
        if (!bytes.CanSeek)
        {
            return null;
        }

        var buffer = new byte[1 << 16];
        var lines = 0L;
        var isInLine = false;
        while (bytes.Read(buffer) is > 0 and var length)
        {
            lines += buffer.AsSpan(0, length).Count((byte)'\n');
            isInLine = buffer[length - 1] != '\n';
        }

        return int.CreateSaturating(Math.Min(lines + (isInLine ? 1 : 0), bytes.Length / shortest));
    }

    /// <summary>Whether a line has a quote, and is within the limit.</summary>
    public bool HasQuote(int line)
    {
        using var text = Open(line - 1);
        var hasQuote = false;
        for (var length = 0; length < LongestLine; length++)
        {
            var letter = text.Read();
            if (letter is < 0 or '\n' or '\r')
            {
                return hasQuote;
            }

            hasQuote |= letter == '"';
        }

        return false;
    }

    /// <summary>Enough whole lines to judge the file by, with line feeds for line ends.</summary>
    public string Head(int skip)
    {
        using var text = Open(skip);
        var (letters, length) = (new char[HeadBytes / 4], 0);
        while (true)
        {
            length += text.ReadBlock(letters.AsSpan(length));
            var read = letters.AsSpan(0, length);
            if (read.Contains('\0'))
            {
                throw new InputException(
                    "this is not a text file. If it is text in an unusual encoding, name that with `encoding`."
                );
            }

            var lines = Math.Max(read.Count('\n'), read.Count('\r'));
            if (length < letters.Length || lines >= 200 || (lines >= 3 && length >= 1 << 20))
            {
                return (length < letters.Length ? read : read[..read.LastIndexOfAny('\n', '\r')])
                    .ToString()
                    .Replace("\r\n", "\n", StringComparison.Ordinal)
                    .Replace('\r', '\n');
            }

            Array.Resize(ref letters, length < LongestLine ? 2 * length : throw LineTooLong(skip + lines + 1));
        }
    }

    private void ReviewEncoding(IDiagnostics diagnostics)
    {
        if (Interlocked.Exchange(ref _isReviewed, true))
        {
            return;
        }

        using var bytes = OpenBytes();
        var evidence = new EncodingEvidence();
        evidence.Add(bytes);
        evidence.WarnUnlessWestern(Name, diagnostics);
    }

    private Stream OpenBytes()
    {
        var file = new FileStream(
            _path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite,
            bufferSize: 0,
            FileOptions.SequentialScan
        );
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException("this is a pipe, but the file is read more than once. Save it first.");
        }

        var packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return packed ? new Unpacked(file, Name) : file;
    }

    /// <summary>Refuses a file that unpacks far beyond what real data does.</summary>
    private sealed class Unpacked(FileStream packed, string name) : GZipStream(packed, CompressionMode.Decompress)
    {
        private const long AlwaysAllowed = 64 << 20;
        private const int LargestRatio = 200;
        private long _total;

        // The base class sends every other way of reading through this one in a derived type.
        public override int Read(byte[] buffer, int offset, int count)
        {
            try
            {
                var read = base.Read(buffer, offset, count);
                return (_total += read) <= Math.Max(AlwaysAllowed, LargestRatio * BaseStream.Position)
                    ? read
                    : throw new InputException(
                        $"the file unpacks to over {AlwaysAllowed >> 20} MB and over {LargestRatio} times its "
                            + "size, which is the limit. If it is sound, unpack it first.",
                        name
                    );
            }
            catch (InvalidDataException)
            {
                throw new InputException("the gzip file is damaged or cut short. Get it again.", name);
            }
        }
    }
}
