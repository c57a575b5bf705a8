using Sampling.Engine.Core.Files;

namespace Sampling.Testing;

internal static class FormatChecks
{
    private static readonly string[] Ids = ["007", "=1+1", "<b>é</b>"];

    public static void Run(IFileFormat format, string extension, Findings findings)
    {
        var folder = Directory.CreateTempSubdirectory("sampling-check-");
        try
        {
            var path = Path.Combine(folder.FullName, $"table.{extension}");
            findings.Claim("a clear error for a damaged file", () => ReadNoise(format, path));
            if (format is IWritableFormat writer)
            {
                findings.Claim("the same bytes each time, and text that reads back", () =>
                    RoundTrip(format, writer, path)
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static List<string> Column(IFileFormat format, string path, string? name)
    {
        var table = format.Open(path, IDiagnostics.None);
        var column = Math.Max(0, table.Columns.ToList().IndexOf(name ?? ""));
        var cells = new List<string>();
        using var rows = table.Read([column]);
        while (rows.MoveNext())
        {
            cells.Add(rows.Verbatim(column).ToString());
        }

        return cells;
    }

    // Anything but an InputException escapes, and fails the claim.
    private static string? ReadNoise(IFileFormat format, string path)
    {
        var random = new RandomSource(1, "check format");
        foreach (var length in (int[])[0, 3, 100, 5000])
        {
            File.WriteAllBytes(path, [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(256))]);
            try
            {
                Column(format, path, null);
            }
            catch (InputException)
            {
                continue;
            }
        }

        return null;
    }

    // Some formats hold nothing but degrees.
    private static Coordinates CoordinatesFor(IWritableFormat writer)
    {
        var plain = new Coordinates(["x", "y"]);
        try
        {
            writer.Check(plain, IDiagnostics.None);
            return plain;
        }
        catch (InputException)
        {
            return plain with { Geographic = true };
        }
    }

    private static string? RoundTrip(IFileFormat format, IWritableFormat writer, string path)
    {
        byte[] Bytes()
        {
            OutputColumn[] columns =
            [
                OutputColumn.Text("id", Ids.Length, row => Ids[row]),
                OutputColumn.Numbers("x", Ids.Length, row => row + 0.1),
                OutputColumn.Numbers("y", Ids.Length, row => row),
            ];
            using var stream = new MemoryStream();
            writer.Write(stream, new(columns, CoordinatesFor(writer)));
            return stream.ToArray();
        }

        File.WriteAllBytes(path, Bytes());
        if (!File.ReadAllBytes(path).SequenceEqual(Bytes()))
        {
            return "one table gave two files";
        }

        var read = Column(format, path, "id").ConvertAll(CsvWriter.Unguard);
        return read.SequenceEqual(Ids)
            ? null
            : $"the ids {string.Join(", ", Ids)} came back as {string.Join(", ", read)}";
    }
}
