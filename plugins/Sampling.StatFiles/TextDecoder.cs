using System.Text;
using System.Text.Unicode;

namespace Sampling.StatFiles;

/// <summary>Decodes a file's text. Where no encoding is known, each text is UTF-8 if it can be, and else Western.</summary>
internal sealed class TextDecoder(Encoding? encoding, string file, IDiagnostics diagnostics)
{
    private readonly EncodingEvidence _evidence = new();
    private readonly Lock _gate = new();

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (encoding is not null)
        {
            return encoding.GetString(bytes);
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        lock (_gate)
        {
            _evidence.Add(bytes);
        }

        return TextEncodings.Western.GetString(bytes);
    }

    /// <summary>A text that ends at its first zero byte, without the spaces around it.</summary>
    public string Terminated(ReadOnlySpan<byte> bytes) =>
        Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim();

    /// <summary>Warns if the text so far seems to be in another encoding.</summary>
    public void Review()
    {
        lock (_gate)
        {
            _evidence.WarnUnlessWestern(file, diagnostics);
        }
    }
}
