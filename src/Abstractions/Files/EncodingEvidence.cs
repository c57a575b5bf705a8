using System.Text.Unicode;

namespace Sampling;

/// <summary>Tells from the bytes of a file's text whether it is UTF-8, Western European, or neither.</summary>
/// <remarks>
/// A Western word has an accent here and there among plain letters. Cyrillic, Greek or East Asian text that is read as
/// Western gives words of nothing but accents, and most other code pages give symbols inside words.
/// </remarks>
public sealed class EncodingEvidence
{
    private const int EnoughWords = 20_000;
    private const int LongestExample = 30;
    private const string BetweenLetters = "’‘´–—·°º×…\u00A0\u00AD";
    private const string BeforeWord = "“„‚«»‹¿¡µ•";
    private const string AfterWord = "”“«»›²³®™©ª€†";
    private const string Signs = "€£¥¢§±¼½¾‰÷";

    private int _unicodeWords;
    private int _otherWords;
    private int _strangeWords;
    private string? _example;

    /// <summary>Whether more text would add nothing.</summary>
    public bool IsEnough => _unicodeWords + _otherWords >= EnoughWords;

    /// <summary>Whether there are words beyond ASCII, and most of them are UTF-8.</summary>
    public bool IsUtf8 => _unicodeWords > _otherWords;

    /// <summary>Whether no byte so far is beyond ASCII.</summary>
    public bool IsAscii => _unicodeWords + _otherWords == 0;

    /// <summary>Takes a piece of the file's text.</summary>
    public void Add(ReadOnlySpan<byte> text)
    {
        while (!IsEnough && text.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var first)
        {
            var (start, end) = (first, first);
            while (start > 0 && IsInWord(text[start - 1]))
            {
                start--;
            }

            while (end < text.Length && IsInWord(text[end]))
            {
                end++;
            }

            AddWord(text[start..end]);
            text = text[end..];
        }
    }

    /// <summary>Takes the text from a stream's position to its end, or as much as is enough.</summary>
    public void Add(Stream text)
    {
        var block = new byte[1 << 18];
        while (!IsEnough && text.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) is > 0 and var length)
        {
            Add(block.AsSpan(0, length));
        }
    }

    /// <summary>Warns if the words that are not UTF-8 make no sense as Windows-1252, in which they are being read.</summary>
    /// <param name="file">The file's name in messages.</param>
    /// <param name="diagnostics">Takes the warning.</param>
    public void WarnUnlessWestern(string file, IDiagnostics diagnostics)
    {
        if (_strangeWords > 0 && 4 * _strangeWords >= _otherWords)
        {
            diagnostics.Warn(
                $"{file} is read as Western European text, which gives words such as '{_example}'. If they are wrong, "
                    + "name the file's code page with `encoding`, such as windows-1250 (Central European), "
                    + "windows-1251 (Cyrillic), shift_jis, gbk, big5 or euc-kr."
            );
        }
    }

    private static bool IsInWord(byte code) => code > 0x7F || char.IsAsciiLetter((char)code);

    private static bool IsLetter(char letter) =>
        char.IsLetter(letter) && letter is not ('µ' or 'º' or 'ª' or 'ƒ' or 'ˆ');

    private static bool IsStrange(string word)
    {
        var first = word.AsSpan().IndexOfAny([.. word.Where(IsLetter)]);
        if (first < 0)
        {
            return word.Length > 2 || !word.All((BetweenLetters + BeforeWord + AfterWord + Signs).Contains);
        }

        var last = word.AsSpan().LastIndexOfAny([.. word.Where(IsLetter)]);
        var letters = word[first..(last + 1)];
        var accents = letters.Count(letter => IsLetter(letter) && !char.IsAscii(letter));
        var isAllAccents = accents > 0 && word.Length > 1 && !word.Any(char.IsAscii) && accents + 1 >= word.Length;
        return isAllAccents
            || (accents >= 4 && 4 * accents > 3 * letters.Length)
            || !word[..first].All((BetweenLetters + BeforeWord).Contains)
            || !letters.All(letter => IsLetter(letter) || BetweenLetters.Contains(letter))
            || !word[(last + 1)..].All((BetweenLetters + AfterWord).Contains);
    }

    private void AddWord(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            _unicodeWords++;
            return;
        }

        _otherWords++;
        var word = TextEncodings.Western.GetString(bytes[..Math.Min(bytes.Length, LongestExample)]);
        if (IsStrange(word))
        {
            _strangeWords++;
            _example ??= string.Concat(word.Where(letter => !char.IsControl(letter)));
        }
    }
}
