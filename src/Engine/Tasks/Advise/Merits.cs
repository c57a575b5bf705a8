using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Says in plain words what a strategy does, from what its parts state of themselves.</summary>
internal static class Merits
{
    /// <summary>Clauses that follow "it".</summary>
    public static List<string> Of(Entrant entrant, Frame frame)
    {
        var sampler = entrant.Design.Sampler;
        var columns = entrant.Design.Offer.Component.Columns;
        List<string> numbers = [.. columns.Where(use => !use.AsText).Select(use => use.Name).Distinct()];
        List<string> labels = [.. columns.Where(use => use.AsText).Select(use => use.Name).Distinct()];
        string?[] clauses =
        [
            Strata(sampler, labels, numbers),
            Chances(sampler, frame, numbers),
            Spread(entrant, frame),
            Balance(entrant),
            Correction(entrant),
        ];
        return [.. clauses.OfType<string>()];
    }

    private static string? Strata(ISampler sampler, List<string> labels, List<string> numbers)
    {
        if (sampler.As<IStrata>() is null || labels.Count + numbers.Count == 0)
        {
            return null;
        }

        var bounds = sampler.As<IBuiltStrata>()?.Strata.Columns.Select(column => column.Name).ToList() ?? [];
        List<string> keys = [.. labels, .. numbers.Where(column => bounds.Contains($"{column}_min"))];
        return keys.Count == 0 ? null : $"samples every stratum of {Prose.List(keys)}";
    }

    private static string? Chances(ISampler sampler, Frame frame, List<string> numbers)
    {
        if (sampler.ExpectedCounts() is not { } counts || counts.Max() < 1.2 * counts.Min())
        {
            return null;
        }

        double Likeness(string column) =>
            MathNet.Numerics.Statistics.Correlation.Spearman(counts, frame.Numbers(column));
        return numbers.Where(column => Likeness(column) > 0.5).MaxBy(Likeness) is { } size
            ? $"favours units with a large {size}"
            : "samples some parts of the frame more densely than others";
    }

    private static string? Spread(Entrant entrant, Frame frame)
    {
        var resolved = entrant.Design.Offer.Component.Resolved;
        var part = resolved["within"] as JsonObject ?? resolved;
        var coordinates = frame.Coordinates?.Columns ?? [];
        if ((part["distance"] as JsonObject)?["columns"] is JsonArray listed)
        {
            List<string> axes = [.. listed.Select(column => column!.ToString())];
            List<string> others = [.. axes.Except(coordinates)];
            string?[] ways =
            [
                others.Count < axes.Count ? "over the map" : null,
                others.Count > 0
                    ? $"{(others.Count < axes.Count ? "" : "over ")}the range of {Prose.List(others)}"
                    : null,
            ];
            return $"spreads the sample {Prose.List(ways.OfType<string>())}";
        }

        var sampler = entrant.Design.Sampler;
        if (frame.Coordinates is not null && sampler.As<ISpread>()?.Space == frame.Space)
        {
            return "spreads the sample over the map";
        }

        return
            sampler.ExpectedCounts() is { } counts && Doubts.FollowsTheList(counts, [.. entrant.Design.Samples(0, 6)])
            ? "spreads the sample along the list"
            : null;
    }

    private static string? Balance(Entrant entrant) =>
        entrant.Design.Offer.Component.Resolved["balance"] is JsonArray listed
            ? $"balances it on {Prose.List(listed.Select(column => column!.ToString()))}"
            : null;

    private static string? Correction(Entrant entrant) =>
        entrant.Estimator.Component.Columns.Select(use => use.Name).Distinct().ToList() is { Count: > 0 } columns
            ? $"corrects the estimate by what the frame knows of {Prose.List(columns)}"
            : null;
}
