using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Sampling;

/// <summary>Finds an encoding by any name that programs and people give it.</summary>
public static partial class TextEncodings
{
    /// <summary>Windows-1252, which is assumed of text that is not UTF-8 and names no encoding.</summary>
    public static Encoding Western { get; } = Page(1252)!;

    /// <summary>
    /// The encoding with a name such as <c>utf8</c>, <c>CP1250</c>, <c>ANSI 1251</c>, <c>88591</c> or
    /// <c>Shift_JIS</c>, or null if there is none. It gives U+FFFD for bytes that it cannot read.
    /// </summary>
    public static Encoding? Named(string name)
    {
        var plain = string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        if (IsoPart().Match(plain) is { Success: true } part)
        {
            return Registered($"iso-8859-{part.Groups[1]}");
        }

        if (PageNumber().Match(plain) is { Success: true } number)
        {
            return Page(int.Parse(number.Groups[1].ValueSpan, CultureInfo.InvariantCulture));
        }

        return plain switch
        {
            "utf8" or "utf8sig" or "utf8bom" => Encoding.UTF8,
            "utf16" or "utf16le" => Encoding.Unicode,
            "utf16be" => Encoding.BigEndianUnicode,
            "sjis" or "shiftjis" => Page(932),
            "euc" or "eucjp" => Page(51932),
            "euckr" => Page(949),
            "koi8r" => Page(20866),
            "koi8u" => Page(21866),
            "macroman" => Page(10000),
            _ => Registered(name.Trim()) ?? Registered(plain),
        };
    }

    /// <summary>The encoding of a Windows code page, or null if there is none.</summary>
    public static Encoding? Page(int number) =>
        number == 0
            ? null
            : Find(() => CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number));

    /// <summary>The mistake in an option <c>encoding</c>, if it has one.</summary>
    public static IEnumerable<System.ComponentModel.DataAnnotations.ValidationResult> Validate(string? encoding) =>
        encoding is null || Named(encoding) is not null
            ? []
            : [new($"unknown encoding '{encoding}'. Give a name such as utf-8, utf-16 or windows-1252.", ["Encoding"])];

    private static Encoding? Registered(string name) =>
        Find(() => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name));

    // The code pages would give a question mark for a byte that they cannot read, which nobody could notice.
    private static Encoding? Find(Func<Encoding> lookUp)
    {
        try
        {
            var encoding = (Encoding)lookUp().Clone();
            encoding.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
            return encoding;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex("^(?:iso)?8859([0-9]{1,2})$")]
    private static partial Regex IsoPart();

    [GeneratedRegex("^(?:cp|codepage|windows|win|ansi|oem|ibm|dos|ms)*([0-9]{3,5})$")]
    private static partial Regex PageNumber();
}
