using System.Globalization;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Auditing;

/// <summary>How a repeated output agrees with the recorded one.</summary>
/// <param name="IsExact">Whether it agrees to the byte, rather than to its precision.</param>
/// <param name="HasNewColumns">Whether it has columns after those of the record.</param>
internal sealed record Agreement(bool IsExact, bool HasNewColumns);

/// <summary>How closely two machines work out the same figure.</summary>
/// <param name="Digits">That in words.</param>
/// <param name="Relative">The share by which they may differ.</param>
/// <param name="Absolute">By how much more they may differ, which matters for a figure near zero.</param>
internal sealed record Precision(string Digits, double Relative, double Absolute)
{
    public static Precision OfArithmetic { get; } = new("nine digits, as another machine's arithmetic may", 1e-9, 0);

    /// <summary>A search stops when the log-likelihood can gain under 1e-8, which settles half as many digits.</summary>
    public static Precision OfFitting { get; } = new("four digits, which is the precision of a fit", 1e-4, 1e-7);
}

/// <summary>Compares an output that <c>verify</c> has written again with its record.</summary>
internal static class RepeatedOutput
{
    private const long LargestCompared = 64 << 20;
    private const int ShortestRounded = 15;

    // What is left of a figure that should be zero, as a share of the largest that was computed beside it.
    private const double Cancellation = 1e-13;

    /// <summary>How the two agree, or null if they do not.</summary>
    /// <param name="repeated">The new file.</param>
    /// <param name="hash">The recorded SHA-256.</param>
    /// <param name="recorded">The recorded file, or null if it is no longer as it was written.</param>
    /// <param name="precision">How closely their figures must agree.</param>
    public static Agreement? Compare(string repeated, string hash, string? recorded, Precision precision)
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
        return isExact || DifferByRounding(recorded, comparable, precision) ? new(isExact, hasNewColumns) : null;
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

    private static bool DifferByRounding(string recorded, string repeated, Precision precision)
    {
        if (Math.Max(new FileInfo(recorded).Length, new FileInfo(repeated).Length) > LargestCompared)
        {
            return false;
        }

        var then = File.ReadAllText(recorded).Split('\n');
        var now = File.ReadAllText(repeated).Split('\n');
        return then.Length == now.Length
            && then.Zip(now).All(pair => pair.First == pair.Second || LinesAgree(pair.First, pair.Second, precision));
    }

    private static bool LinesAgree(string recorded, string repeated, Precision precision)
    {
        var then = Words(recorded);
        var now = Words(repeated);
        var largest = then.Where(IsRounded).Max(word => (double?)Math.Abs(Number(word))) ?? 0;
        bool AreClose(string one, string other) =>
            (IsRounded(one) || IsRounded(other))
            && Math.Abs(Number(one) - Number(other))
                <= (precision.Relative * Math.Abs(Number(one))) + precision.Absolute + (Cancellation * largest);

        return then.Length == now.Length
            && then.Zip(now).All(pair => pair.First == pair.Second || AreClose(pair.First, pair.Second));
    }

    private static string[] Words(string line) => line.Split([',', ' ', '{', '}', '[', ']']);

    // Whole numbers, such as ids, must agree exactly.
    private static bool IsRounded(string word) =>
        word.Length >= ShortestRounded && word.Contains('.') && double.IsFinite(Number(word));

    private static double Number(string word) =>
        double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
