using System.Text.Json;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Config;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>A population like the assumed one, but more or less correlated.</summary>
/// <param name="Name">"weaker" or "stronger".</param>
/// <param name="Meaning">What was changed.</param>
/// <param name="Truth">The population.</param>
internal sealed record Scenario(string Name, string Meaning, Population Truth);

/// <summary>Makes the scenarios in which a choice is tried again.</summary>
internal static class Scenarios
{
    private const int Neighbours = 4,
        ProbedUnits = 12;
    private static readonly double[] LagFactors = [0.5, 0.7, 0.85, 0.95, 1.02, 1.05, 1.1, 1.2, 1.4];

    public static List<Scenario> Of(Population assumed, AdviceRequest request) =>
        assumed.IsKnown ? OfColumn(assumed, request) : OfModel(assumed.Model!, request);

    private static List<Scenario> OfColumn(Population assumed, AdviceRequest request)
    {
        var (values, mean, search) = (
            assumed.Means,
            assumed.Total / assumed.Frame.Count,
            new NeighbourSearch(assumed.Frame.Space)
        );
        var noise = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)) / 2);
        var noisy = new Superpopulation(
            assumed.Frame,
            [
                new(
                    assumed.Variable!,
                    ImmutableArray.CreateRange(values, value => mean + (Math.Sqrt(0.5) * (value - mean))),
                    1
                ),
            ],
            [.. Enumerable.Repeat(noise, values.Length)],
            request.Components.Configure<ICorrelationModel>(StandardIds.Correlation).Value
        );
        var smoothed = new double[values.Length];
        for (var unit = 0; unit < values.Length; unit++)
        {
            var near = search.Nearest(unit, Neighbours);
            smoothed[unit] = near.IsEmpty ? values[unit] : values[unit] / 2;
            foreach (var other in near)
            {
                smoothed[unit] += values[other.Unit] / (2 * near.Length);
            }
        }

        return noise == 0
            ? []
            :
            [
                new("weaker", $"half the variance of {assumed.Variable} replaced by noise", Population.Under(noisy)),
                new(
                    "stronger",
                    "each value averaged with the mean of its nearest neighbours",
                    assumed.With(smoothed.Freeze())
                ),
            ];
    }

    // No contract says which option makes a model stronger. So each is varied, and the variants nearest to half and
    // twice the summed correlation are kept.
    private static List<Scenario> OfModel(Superpopulation model, AdviceRequest request)
    {
        var assumed = Strength(model);
        var variants = Variants((JsonObject)request.ResolvedModel!["correlation"]!)
            .Append(new() { ["type"] = StandardIds.Correlation })
            .Select(correlation => (Correlation: correlation, Model: Build(correlation, model, request)))
            .Where(variant => variant.Model is not null)
            .Select(variant => (variant.Correlation, variant.Model, Ratio: Strength(variant.Model!) / assumed))
            .ToList();
        return
        [
            .. new[] { (Name: "weaker", Ratio: 0.5), (Name: "stronger", Ratio: 2.0) }.SelectMany(wanted =>
                variants
                    .Where(variant => wanted.Ratio < 1 ? variant.Ratio < 0.98 : variant.Ratio > 1.02)
                    .OrderBy(variant => Math.Round(Math.Abs(Math.Log(variant.Ratio / wanted.Ratio)), 6))
                    .Take(1)
                    .Select(variant => new Scenario(
                        wanted.Name,
                        FlowYaml.Rounded(variant.Correlation)[1..^1].Replace("type: ", "", StringComparison.Ordinal),
                        Population.Under(variant.Model!)
                    ))
            ),
        ];
    }

    private static IEnumerable<JsonObject> Variants(JsonObject correlation) =>
        correlation.SelectMany(option =>
            Varied(option.Value)
                .Select(value =>
                {
                    var copy = (JsonObject)correlation.DeepClone();
                    copy[option.Key] = value;
                    return copy;
                })
        );

    // A list is scaled by powers of one factor, which moves the roots of an autoregression, or damps a table of lags.
    private static IEnumerable<JsonNode> Varied(JsonNode? option) =>
        option switch
        {
            JsonArray list when list.All(item => Number(item) is not null) => from factor in LagFactors
            from first in Enumerable.Range(0, 2)
            select new JsonArray([
                .. list.Select((item, lag) => (JsonNode)(Number(item)!.Value * Math.Pow(factor, lag + first))),
            ]),
            _ when Number(option) is { } value and not 0 => new[]
            {
                value / 2,
                value / Math.Sqrt(2),
                value * Math.Sqrt(2),
                value * 2,
            }
                .Concat(Math.Abs(value) < 1 ? [value * Math.Abs(value), value / Math.Sqrt(Math.Abs(value))] : [])
                .Select(number => (JsonNode)number),
            _ => [],
        };

    private static double? Number(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number
            ? double.Parse(node.ToJsonString(), System.Globalization.CultureInfo.InvariantCulture)
            : null;

    private static Superpopulation? Build(JsonObject correlation, Superpopulation assumed, AdviceRequest request)
    {
        try
        {
            var model = new Superpopulation(
                assumed.Frame,
                assumed.Terms,
                assumed.StandardDeviations,
                request.BindCorrelation(correlation)
            );
            return model.Correlation is null ? null : model;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double Strength(Superpopulation model)
    {
        var (units, correlation) = (model.Frame.Count, model.Correlation);
        return Enumerable
            .Range(0, ProbedUnits)
            .Select(probe => (int)((probe + 0.5) * units / ProbedUnits))
            .Sum(unit =>
                Enumerable.Range(0, units).Sum(other => other == unit ? 0 : Math.Abs(correlation.Between(unit, other)))
            );
    }
}
