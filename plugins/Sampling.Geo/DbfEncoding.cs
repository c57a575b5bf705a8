using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Sampling.Geo;

/// <summary>Finds the encoding of a shapefile's attributes.</summary>
internal static class DbfEncoding
{
    /// <summary>By the <c>.cpg</c> file, the text itself, and the table's language byte, in that order.</summary>
    public const string Detect = "auto";

    /// <summary>By the <c>.cpg</c> file, and otherwise as the library pleases, which is mostly UTF-8.</summary>
    public const string CodePageFileOnly = "cpg";

    private const int HeaderLength = 32;
    private const int HeaderLengthAt = 8;
    private const int LanguageAt = 29;

    /// <summary>The encoding, or null to leave it to the library.</summary>
    public static Encoding? Of(ShapefileParts parts, string option, string file, IDiagnostics diagnostics)
    {
        if (option is not (Detect or CodePageFileOnly))
        {
            return TextEncodings.Named(option);
        }

        var stated = Stated(parts.Text("cpg")?.Trim('\0', ' ', '\t', '\r', '\n') ?? "");
        if (option == CodePageFileOnly || stated?.CodePage == Encoding.UTF8.CodePage)
        {
            return stated;
        }

        var (language, evidence) = Survey(parts);
        if (evidence.IsUtf8 && stated is null)
        {
            // Many programs write UTF-8 under whatever language byte they always write.
            return Encoding.UTF8;
        }

        var encoding = stated ?? OfLanguage(language) ?? TextEncodings.Western;
        if (evidence.IsUtf8 && encoding.IsSingleByte)
        {
            diagnostics.Warn(
                $"the .cpg file of {file} says {encoding.WebName}, but its text looks like UTF-8. "
                    + "If accents come out wrong, set `encoding: utf-8`."
            );
        }
        else if (encoding.CodePage is 1252 or 28591)
        {
            evidence.WarnUnlessWestern(file, diagnostics);
        }

        return encoding;
    }

    private static Encoding? Stated(string name)
    {
        // These stand for the code page of the computer that wrote the file.
        if (name.ToUpperInvariant() is "" or "SYSTEM" or "ANSI" or "OEM" or "DEFAULT")
        {
            return null;
        }

        if (
            name.Split('/') is ["LDID", var code]
            && byte.TryParse(code, CultureInfo.InvariantCulture, out var language)
        )
        {
            return OfLanguage(language);
        }

        return TextEncodings.Named(name)
            ?? TextEncodings.Named(name.Split(' ')[^1])
            ?? throw new InputException(
                $"the .cpg file names the encoding '{name[..Math.Min(name.Length, 40)]}', which is not known. "
                    + "Give its usual name with `encoding`, such as utf-8 or windows-1250."
            );
    }

    private static (byte Language, EncodingEvidence Evidence) Survey(ShapefileParts parts)
    {
        const int NameLength = 11;
        using var table = parts.Open("dbf");
        var header = new byte[HeaderLength];
        table.ReadExactly(header);
        var fields = new byte[
            Math.Max(0, BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(HeaderLengthAt)) - HeaderLength)
        ];
        table.ReadExactly(fields);

        var evidence = new EncodingEvidence();
        foreach (
            var field in fields.Chunk(HeaderLength).TakeWhile(field => field.Length == HeaderLength && field[0] != '\r')
        )
        {
            evidence.Add([.. field.Take(NameLength).TakeWhile(code => code != 0)]);
        }

        evidence.Add(table);
        return (header[LanguageAt], evidence);
    }

    // The language driver ids of dBASE and FoxPro.
    private static Encoding? OfLanguage(byte language) =>
        TextEncodings.Page(
            language switch
            {
                0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
                0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
                0x03 or 0x57 or 0x58 or 0x59 => 1252,
                0x04 => 10000,
                0x08 or 0x17 or 0x66 => 865,
                0x13 or 0x7B => 932,
                0x1C or 0x6C => 863,
                0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
                0x24 => 860,
                0x26 or 0x65 => 866,
                0x4D or 0x7A => 936,
                0x4E or 0x79 => 949,
                0x4F or 0x78 => 950,
                0x50 or 0x7C => 874,
                0x67 => 861,
                0x6A or 0x86 => 737,
                0x6B or 0x88 => 857,
                0x7D => 1255,
                0x7E => 1256,
                0x96 => 10007,
                0x97 => 10029,
                0x98 => 10006,
                0xC8 => 1250,
                0xC9 => 1251,
                0xCA => 1254,
                0xCB => 1253,
                0xCC => 1257,
                _ => 0,
            }
        );
}
