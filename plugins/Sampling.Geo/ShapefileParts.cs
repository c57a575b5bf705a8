using System.IO.Compression;

namespace Sampling.Geo;

/// <summary>The files of one shapefile, which lie side by side in a folder or in a zip archive.</summary>
internal sealed class ShapefileParts
{
    private const long AlwaysAllowed = 64 << 20;
    private const int LargestRatio = 200;
    private static readonly string[] Extensions = ["shp", "dbf", "prj", "cpg"];

    private readonly Dictionary<string, Func<Stream>> _parts = [];

    /// <param name="path">A <c>.shp</c> file or an archive.</param>
    /// <param name="layer">The shapefile to take from an archive of several.</param>
    public ShapefileParts(string path, string? layer)
    {
        using var file = File.OpenRead(path);
        var isArchive = file.ReadByte() == 'P' && file.ReadByte() == 'K';
        var name = isArchive ? Unpack(file, layer) : FindBeside(path);
        if (!_parts.ContainsKey("dbf"))
        {
            throw new InputException(
                $"a shapefile keeps its attributes in {Path.GetFileNameWithoutExtension(name)}.dbf, "
                    + "which is not beside it."
            );
        }
    }

    /// <summary>The files that are read beside the one named.</summary>
    public List<string> Companions { get; } = [];

    public Stream Open(string extension) => _parts[extension]();

    /// <summary>The content of a part, or null if there is no such part.</summary>
    public string? Text(string extension)
    {
        if (!_parts.TryGetValue(extension, out var open))
        {
            return null;
        }

        using var reader = new StreamReader(open());
        return reader.ReadToEnd();
    }

    // macOS adds a hidden twin of each file.
    private static bool IsData(ZipArchiveEntry entry) => entry.Name is not ("" or ['.', ..]);

    private static string Choose(List<string> files, string? layer)
    {
        var shapefiles = files.FindAll(name => name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase));
        var stems = shapefiles.ConvertAll(name => Path.GetFileNameWithoutExtension(name));
        var layers = stems.Distinct().Count() == stems.Count ? stems : shapefiles.ConvertAll(name => name[..^4]);
        if (shapefiles.Count == 0)
        {
            var held = files.Count == 0 ? "nothing" : string.Join(", ", files.Take(5));
            throw new InputException(
                $"only shapefiles are read from a zip archive, and this one holds {held}. Unpack it first."
            );
        }

        if (layer is null)
        {
            return shapefiles is [var only]
                ? only
                : throw new InputException(
                    $"the archive has several shapefiles. Choose one with `layer`: {string.Join(", ", layers)}."
                );
        }

        return layers.FindIndex(name => name.Equals(layer, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found
            ? shapefiles[found]
            : throw new InputException($"the archive has no layer '{layer}'. {Spelling.Suggest(layer, layers)}");
    }

    private string FindBeside(string path)
    {
        _parts["shp"] = () => File.OpenRead(path);
        foreach (var extension in Extensions[1..])
        {
            string[] names =
            [
                Path.ChangeExtension(path, extension),
                Path.ChangeExtension(path, extension.ToUpperInvariant()),
            ];
            if (names.FirstOrDefault(File.Exists) is { } companion)
            {
                _parts[extension] = () => File.OpenRead(companion);
                Companions.Add(companion);
            }
        }

        return path;
    }

    private string Unpack(FileStream file, string? layer)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var entries = archive.Entries.Where(IsData).ToList();
        var name = Choose(entries.ConvertAll(entry => entry.FullName), layer);
        foreach (var extension in Extensions)
        {
            var wanted = Path.ChangeExtension(name, extension);
            if (entries.Find(entry => entry.FullName.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is { } part)
            {
                var bytes = Content(part, file.Length);
                _parts[extension] = () => new MemoryStream(bytes, writable: false);
            }
        }

        return name;
    }

    private static byte[] Content(ZipArchiveEntry entry, long archiveSize)
    {
        if (entry.IsEncrypted)
        {
            throw new InputException("the archive has a password, and such archives are not read. Unpack it first.");
        }

        if (entry.Length > Math.Clamp(LargestRatio * archiveSize, AlwaysAllowed, Array.MaxLength))
        {
            throw new InputException(
                $"{entry.Name} unpacks to over 2 GB, or to over {AlwaysAllowed >> 20} MB and {LargestRatio} times "
                    + "the archive's size, which is the limit. If it is sound, unpack it first."
            );
        }

        var bytes = new byte[entry.Length];
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return Checksum(bytes) == entry.Crc32
            ? bytes
            : throw new InvalidDataException($"the checksum of {entry.Name} is wrong");
    }

    // The framework's reader does not compare an entry with its CRC-32.
    private static uint Checksum(byte[] bytes)
    {
        Span<uint> table = stackalloc uint[256];
        for (var code = 0; code < table.Length; code++)
        {
            table[code] = (uint)code;
            for (var bit = 0; bit < 8; bit++)
            {
                table[code] = (table[code] >> 1) ^ ((table[code] & 1) * 0xEDB88320);
            }
        }

        var sum = uint.MaxValue;
        foreach (var code in bytes)
        {
            sum = table[(byte)(sum ^ code)] ^ (sum >> 8);
        }

        return ~sum;
    }
}
