using System.Text.Json;
using System.Text.Unicode;

namespace Sampling.Geo;

/// <summary>
/// Reads the members of a JSON object from a file, and one long array item by item, so that the file is never in memory
/// whole. A sequence of objects is read as if it were that array.
/// </summary>
internal sealed class JsonMembers(Stream file, string longArray, bool isSequence)
{
    /// <summary>The name under which a second object is given, where there should be only one.</summary>
    public const string NextObject = "\n";

    private const int LargestValue = 256 << 20;
    private const byte RecordSeparator = 0x1E;
    private byte[] _buffer = new byte[1 << 16];
    private int _start,
        _end;
    private bool _atEnd;
    private bool _hasBegun;
    private string _member = isSequence ? longArray : "";
    private JsonReaderState _state = new(
        new()
        {
            AllowTrailingCommas = true,
            AllowMultipleValues = true,
            CommentHandling = JsonCommentHandling.Skip,
        }
    );

    /// <summary>Each value is valid until the next is asked for.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> Read(
        Func<Stream> open,
        string longArray,
        bool isSequence
    )
    {
        using var file = open();
        var members = new JsonMembers(file, longArray, isSequence);
        members.Refill();
        members._start = members._buffer is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        while (members.NextOrFault() is { } document)
        {
            using (document)
            {
                yield return (members._member, document.RootElement);
            }
        }
    }

    private static InputException NotUtf8() =>
        new("the text is not UTF-8, as GeoJSON's should be. Name its encoding with `encoding`, such as windows-1252.");

    private JsonDocument? NextOrFault()
    {
        try
        {
            return Next();
        }
        catch (JsonException error)
        {
            var fault = error.Message.Split(" LineNumber:")[0];
            throw new InputException(
                $"the text is not valid JSON in line {error.LineNumber + 1}: {fault} Correct it, or export the file again."
            );
        }
    }

    private JsonDocument? Next()
    {
        while (true)
        {
            var reader = new Utf8JsonReader(_buffer.AsSpan(_start.._end), _atEnd, _state);
            JsonDocument? value = null;
            if (!reader.Read() || !(IsStructure(ref reader) || JsonDocument.TryParseValue(ref reader, out value)))
            {
                if (_atEnd)
                {
                    return null;
                }

                Refill();
                continue;
            }

            if (!Utf8.IsValid(_buffer.AsSpan(_start, (int)reader.BytesConsumed)))
            {
                value?.Dispose();
                throw NotUtf8();
            }

            _start = _start + (int)reader.BytesConsumed;
            _state = reader.CurrentState;
            if (value is not null)
            {
                return value;
            }
        }
    }

    private bool IsStructure(ref Utf8JsonReader reader)
    {
        if (isSequence)
        {
            return false;
        }

        if (reader is { CurrentDepth: 0, TokenType: JsonTokenType.StartObject })
        {
            _member = _hasBegun ? NextObject : _member;
            var isFirst = !_hasBegun;
            _hasBegun = true;
            return isFirst;
        }

        if (reader.TokenType == JsonTokenType.PropertyName)
        {
            _member = Utf8.IsValid(reader.ValueSpan) ? reader.GetString()! : throw NotUtf8();
            return true;
        }

        return reader.CurrentDepth == 0
            || (
                reader.CurrentDepth == 1
                && _member == longArray
                && reader.TokenType is JsonTokenType.StartArray or JsonTokenType.EndArray
            );
    }

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end == _buffer.Length)
        {
            Array.Resize(
                ref _buffer,
                _end < LargestValue
                    ? 2 * _end
                    : throw new InputException(
                        $"one feature is over the limit of {LargestValue >> 20} MB. Simplify its shape."
                    )
            );
        }

        _end += file.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
        _atEnd = _end < _buffer.Length;

        // RFC 8142 starts each feature with this byte, which JSON allows nowhere else.
        _buffer.AsSpan(0, _end).Replace(RecordSeparator, (byte)' ');
    }
}
