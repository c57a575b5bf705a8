using System.Text;
using System.Text.Json;

namespace Sampling.Geo;

/// <summary>A GeoJSON file as UTF-8: one collection, or a sequence of features.</summary>
internal sealed class GeoJsonFile
{
    private const string Features = "features";
    private readonly string _path;
    private readonly string? _encoding;

    public GeoJsonFile(string path, string? encoding)
    {
        (_path, _encoding) = (path, encoding);
        IsSequence = StartsAsSequence();
    }

    public bool IsSequence { get; }

    /// <summary>The members of the collection, with each feature as a member <c>features</c> of its own.</summary>
    public IEnumerable<(string Name, JsonElement Value)> Members() =>
        JsonMembers.Read(Open, Features, IsSequence).Select(member => IsSequence ? Checked(member) : Alone(member));

    private static bool IsType(JsonElement type, string name) =>
        type.ValueKind == JsonValueKind.String && type.ValueEquals(name);

    private static (string, JsonElement) Checked((string Name, JsonElement Value) line) =>
        line.Value.ValueKind == JsonValueKind.Object
        && (
            line.Value.TryGetProperty("geometry", out _)
            || (line.Value.TryGetProperty("type", out var type) && IsType(type, "Feature"))
        )
            ? line
            : throw new InputException(
                "the file has lines of JSON that are not GeoJSON features, and those are not read."
            );

    private static (string, JsonElement) Alone((string Name, JsonElement Value) member) =>
        member.Name != JsonMembers.NextObject
            ? member
            : throw new InputException("the file holds more than one collection, and only one is read. Merge them.");

    private bool StartsAsSequence()
    {
        foreach (var (name, value) in JsonMembers.Read(Open, Features, isSequence: false))
        {
            if (name == Features || (name == "type" && IsType(value, "FeatureCollection")))
            {
                return false;
            }

            if (name == JsonMembers.NextObject || name == "geometry" || (name == "type" && IsType(value, "Feature")))
            {
                return true;
            }
        }

        return false;
    }

    private Stream Open()
    {
        var file = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var start = (file.ReadByte(), file.ReadByte());
        if (start is (0x1F, 0x8B))
        {
            file.Dispose();
            throw new InputException("the file is gzipped, and only delimited text is read that way. Unpack it first.");
        }

        var encoding = start switch
        {
            (0xFF, 0xFE) => Encoding.Unicode,
            (0xFE, 0xFF) => Encoding.BigEndianUnicode,
            _ => _encoding is null ? null : TextEncodings.Named(_encoding),
        };
        file.Position = 0;
        return encoding is null ? file : Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8);
    }
}
