using System.Globalization;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Auditing;

/// <summary>How a repeated output agrees with the recorded one.</summary>
/// <param name="IsExact">Whether it agrees to the byte, rather than to nine digits.</param>
/// <param name="HasNewColumns">Whether it has columns after those of the record.</param>
internal sealed record Agreement(bool IsExact, bool HasNewColumns);

/// <summary>Compares an output that <c>verify</c> has written again with its record.</summary>
internal static class RepeatedOutput
{
    private const long LargestCompared = 64 << 20;
    private const int ShortestRounded = 15;
    private const double Tolerance = 1e-9;

    /// <summary>How the two agree, or null if they do not.</summary>
    /// <param name="repeated">The new file.</param>
    /// <param name="hash">The recorded SHA-256.</param>
    /// <param name="recorded">The recorded file, or null if it is no longer as it was written.</param>
    public static Agreement? Compare(string repeated, string hash, string? recorded)
    {
        if (!File.Exists(repeated))
        {
            return null;
        }

        if (FilePaths.Sha256(repeated) == hash)
        {
            return new(IsExact: true, HasNewColumns: false);
        }

        if (recorded is null)
        {
            return null;
        }

        var hasNewColumns = Path.GetExtension(recorded) == ".csv" && CountColumns(repeated) > CountColumns(recorded);
        var comparable = hasNewColumns ? FirstColumns(repeated, CountColumns(recorded)) : repeated;
        var isExact = FilePaths.Sha256(comparable) == hash;
        return isExact || DifferByRounding(recorded, comparable) ? new(isExact, hasNewColumns) : null;
    }

    private static int CountColumns(string path) =>
        Bytes(path).TakeWhile(entry => !entry.EndsRow).LastOrDefault().Column + 1;

    /// <summary>Copies a CSV file with only its first columns, and gives the copy's path.</summary>
    private static string FirstColumns(string path, int count)
    {
        var copy = path + ".recorded-columns";
        using var output = File.Create(copy);
        foreach (var entry in Bytes(path).Where(entry => entry.Column < count || entry.EndsRow))
        {
            output.WriteByte(entry.Value);
        }

        return copy;
    }

    /// <summary>The bytes of a CSV file that we wrote. A comma belongs to the column that it opens.</summary>
    private static IEnumerable<(byte Value, int Column, bool EndsRow)> Bytes(string path)
    {
        using var file = File.OpenRead(path);
        var column = 0;
        var isQuoted = false;
        for (var next = file.ReadByte(); next >= 0; next = file.ReadByte())
        {
            isQuoted ^= next == '"';
            column += next == ',' && !isQuoted ? 1 : 0;
            var endsRow = next == '\n' && !isQuoted;
            yield return ((byte)next, column, endsRow);
            column = endsRow ? 0 : column;
        }
    }

    private static bool DifferByRounding(string recorded, string repeated)
    {
        if (Math.Max(new FileInfo(recorded).Length, new FileInfo(repeated).Length) > LargestCompared)
        {
            return false;
        }

        var then = Words(recorded);
        var now = Words(repeated);
        return then.Length == now.Length
            && then.Zip(now).All(pair => pair.First == pair.Second || AreClose(pair.First, pair.Second));
    }

    private static string[] Words(string path) => File.ReadAllText(path).Split([',', '\n', ' ', '{', '}', '[', ']']);

    // Whole numbers, such as ids, must agree exactly.
    private static bool AreClose(string then, string now) =>
        Math.Max(then.Length, now.Length) >= ShortestRounded
        && (then + now).Contains('.')
        && double.TryParse(then, CultureInfo.InvariantCulture, out var recorded)
        && double.TryParse(now, CultureInfo.InvariantCulture, out var repeated)
        && Math.Abs(recorded - repeated) <= Tolerance * Math.Abs(recorded);
}
