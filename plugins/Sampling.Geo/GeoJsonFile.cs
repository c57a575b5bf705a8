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
        IsSequence = Members()
            .Where(member => member.Name is "type" or Features)
            .Select(member => member.Name == "type" && IsFeature(member.Value))
            .FirstOrDefault();
    }

    public bool IsSequence { get; }

    /// <summary>The members of the collection, with each feature as a member <c>features</c> of its own.</summary>
    public IEnumerable<(string Name, JsonElement Value)> Members() =>
        JsonMembers.Read(Open, Features, IsSequence).Select(member => IsSequence ? Checked(member) : member);

    private static bool IsFeature(JsonElement type) =>
        type.ValueKind == JsonValueKind.String && type.ValueEquals("Feature");

    private static (string, JsonElement) Checked((string Name, JsonElement Value) line) =>
        line.Value.ValueKind == JsonValueKind.Object
        && line.Value.TryGetProperty("type", out var type)
        && IsFeature(type)
            ? line
            : throw new InputException("the file starts as a sequence of features, but holds something else too.");

    private Stream Open()
    {
        var file = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var encoding = (file.ReadByte(), file.ReadByte()) switch
        {
            (0xFF, 0xFE) => Encoding.Unicode,
            (0xFE, 0xFF) => Encoding.BigEndianUnicode,
            _ => _encoding is null ? null : TextEncodings.Named(_encoding),
        };
        file.Position = 0;
        return encoding is null ? file : Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8);
    }
}
