using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine;

/// <summary>
/// What a typed frame has been told of its units, as the frame and the design that a config would give.
/// </summary>
internal sealed record TypedDesign
{
    // Names that a user's own columns are unlikely to have.
    private const string StratumColumn = "sampling_stratum";
    private const string VariationColumn = "sampling_variation";
    private const string SizeColumn = "sampling_size";
    private const string AxisColumn = "sampling_axis";

    // A stratum of one unit gives no variance.
    private const int LeastInStratum = 2;

    public ImmutableArray<string>? Strata { get; init; }

    public ImmutableArray<double>? Variation { get; init; }

    public ImmutableArray<double>? Sizes { get; init; }

    public IReadOnlyList<ImmutableArray<double>> Axes { get; init; } = [];

    public bool IsGeographic { get; init; }

    public ImmutableSortedDictionary<string, ImmutableArray<double>> NumberColumns { get; init; } =
        ImmutableSortedDictionary<string, ImmutableArray<double>>.Empty;

    public ImmutableSortedDictionary<string, ImmutableArray<string>> LabelColumns { get; init; } =
        ImmutableSortedDictionary<string, ImmutableArray<string>>.Empty;

    /// <summary>The design that the user named, if any.</summary>
    public string? Named { get; init; }

    /// <summary>A label for each key: its text, with a number after it where unequal keys have the same text.</summary>
    public static ImmutableArray<string> Labels<TKey>(IEnumerable<TKey> keys)
    {
        Dictionary<ValueTuple<TKey>, string> labels = [];
        HashSet<string> taken = [];
        string LabelOf(TKey key)
        {
            if (!labels.TryGetValue(new(key), out var label))
            {
                var text = Convert.ToString(key, CultureInfo.InvariantCulture) ?? "";
                label = taken.Contains(text) ? FormattableString.Invariant($"{text} #{labels.Count + 1}") : text;
                taken.Add(label);
                labels.Add(new(key), label);
            }

            return label;
        }

        return [.. keys.Select(LabelOf)];
    }

    public Frame Frame(int count)
    {
        var builder = new FrameBuilder(count);
        List<string> axes = [.. Axes.Select((_, axis) => FormattableString.Invariant($"{AxisColumn}{axis + 1}"))];
        var numbers = NumberColumns.AddRange(axes.Zip(Axes, KeyValuePair.Create));
        numbers = Sizes is { } sizes ? numbers.Add(SizeColumn, sizes) : numbers;
        numbers = Variation is { } variation ? numbers.Add(VariationColumn, variation) : numbers;
        foreach (var (name, values) in numbers)
        {
            builder.Add(name, values);
        }

        foreach (var (name, labels) in Strata is { } strata ? LabelColumns.Add(StratumColumn, strata) : LabelColumns)
        {
            builder.Add(name, labels);
        }

        return builder.Build(coordinates: axes.Count == 0 ? null : new(axes, IsGeographic));
    }

    /// <summary>The design, as a config would write it.</summary>
    public string Specification()
    {
        var within = OneStage();
        if (Strata is null)
        {
            return within;
        }

        var allocation = Variation is null
            ? ""
            : $", allocation: {{type: {StandardIds.VarianceAllocation}, variable: {VariationColumn}}}";
        return FormattableString.Invariant(
            $"{{type: {StandardIds.StratifiedDesign}, by: {StratumColumn}, minimum: {LeastInStratum}, within: {within}{allocation}}}"
        );
    }

    private string OneStage()
    {
        if (Sizes is null)
        {
            return Named ?? (Axes.Count > 0 ? StandardIds.SpreadDesign : StandardIds.SimpleDesign);
        }

        if (Named?.Contains(':') == true)
        {
            throw new InputException(
                "a design with options must state its own probabilities. Give its sizes through WithNumbers."
            );
        }

        return FlowYaml.Of(
            new JsonObject
            {
                ["type"] = Named ?? (Axes.Count > 0 ? StandardIds.SpreadDesign : StandardIds.SizeDesign),
                ["probabilities"] = new JsonObject { ["type"] = StandardIds.SizeRule, ["size"] = SizeColumn },
            }
        );
    }
}
