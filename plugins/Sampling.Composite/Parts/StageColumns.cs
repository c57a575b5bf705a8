using System.Globalization;

namespace Sampling.Composite;

/// <summary>
/// The columns <c>stage1_stratum</c>, <c>stage1_unit</c>, <c>stage1_probability</c> and so on, which say how each row
/// was reached.
/// </summary>
internal static class StageColumns
{
    public const string Stratum = "stratum",
        Unit = "unit",
        Probability = "probability";

    private const string Prefix = "stage",
        Unstratified = "all";

    public static IReadOnlyList<string> Kinds { get; } = [Stratum, Unit, Probability];

    public static string Name(int stage, string kind) =>
        string.Create(CultureInfo.InvariantCulture, $"{Prefix}{stage}_{kind}");

    /// <summary>The stage and the rest of a column's name. The stage is 0 if the name has none.</summary>
    public static (int Stage, string Kind) Parse(string name)
    {
        var end = name.IndexOf('_');
        if (end < 0 || !name.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return (0, name);
        }

        var digits = name.AsSpan(Prefix.Length, end - Prefix.Length);
        var isNumbered = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var stage);
        return isNumbered ? (stage, name[(end + 1)..]) : (0, name);
    }

    public static bool IsStructural(string name) => Parse(name) is { Stage: > 0, Kind: Stratum or Unit or Probability };

    /// <summary>A cell of one part's sample. Stages past the part's own take the unit with certainty.</summary>
    public static string Cell(Part part, Sample sample, int stage, string kind, int row)
    {
        if (part.Sampler is CompositeSampler && stage <= part.Depth)
        {
            return sample.Column(Name(stage, kind))![row];
        }

        var unit = sample.Units[row];
        return kind switch
        {
            Stratum => Unstratified,
            Unit when part.Sampler.Traits.WithReplacement => $"{part.Frame.Id(unit)}#{Occurrence(sample, row) + 1}",
            Unit => part.Frame.Id(unit),
            _ => stage > 1 ? "1" : part.Counts?[unit].ToString(CultureInfo.InvariantCulture) ?? "",
        };
    }

    public static string Nest(string outer, string inner) => inner == Unstratified ? outer : $"{outer}/{inner}";

    /// <summary>How many earlier rows hold the same unit.</summary>
    public static int Occurrence(Sample sample, int row)
    {
        int low = 0,
            high = row;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = sample.Units[middle] == sample.Units[row] ? (low, middle) : (middle + 1, high);
        }

        return row - low;
    }

    public static OutputColumn Renamed(OutputColumn column, string name) =>
        OutputColumn.Text(name, column.Count, row => column[row], column.IsNumeric);

    /// <summary>
    /// A column's name as seen from a design with <paramref name="stages"/> more stages above it, or fewer if negative.
    /// </summary>
    public static string Shifted(string name, int stages) =>
        Parse(name) is { Stage: > 0 } staged ? Name(staged.Stage + stages, staged.Kind) : name;
}
