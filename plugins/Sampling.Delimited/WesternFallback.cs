using System.Text;

namespace Sampling.Delimited;

/// <summary>
/// Reads bytes that are not UTF-8 as Windows-1252, since the first accent may lie anywhere in a large file.
/// </summary>
/// <param name="onUse">Called for each such byte.</param>
internal sealed class WesternFallback(Action onUse) : DecoderFallback
{
    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(onUse);

    private sealed class Buffer(Action onUse) : DecoderFallbackBuffer
    {
        private string _letters = "";
        private int _next;

        public override int Remaining => _letters.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            onUse();
            _letters = TextEncodings.Western.GetString(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

        public override bool MovePrevious() => _next > 0 && --_next >= 0;
    }
}
