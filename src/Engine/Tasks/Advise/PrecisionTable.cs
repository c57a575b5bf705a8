using System.Globalization;
using Sampling.Engine.Analysis.Advising;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>The precision to expect of the choice, and how it depends on the closeness of the proxies.</summary>
internal static class PrecisionTable
{
    public const string FileName = "advice-precision.csv";

    // Errors fall as 1/n only beyond a handful of units.
    private const int FewestToScale = 10;

    /// <summary>Whether errors are known in the variable's own units, and not only relative to each other.</summary>
    public static bool HasScale(Advice advice) =>
        advice.Contest.Criterion.Single is not { IsKnown: false } population
        || (population.Model!.HasScale && !population.UnstatedTerms.Any());

    /// <summary>A correlation, with the digits that tell it from 1.</summary>
    public static string Closeness(double value) =>
        Math.Round(value, Math.Clamp(1 - (int)Math.Floor(Math.Log10(1 - value) + 1e-9), 2, 8) - (value < 0.99 ? 0 : 1))
            .ToString("0.########", CultureInfo.InvariantCulture);

    public static void Add(Advice advice, TaskResult result)
    {
        if (!HasScale(advice))
        {
            return;
        }

        List<Promise> rows =
        [
            .. advice.Promises.DistinctBy(promise =>
                (promise.Quantity.Target, promise.Quantity.Domain, promise.Closeness)
            ),
        ];
        result.AddTable(FileName, Table(rows));
        var shown = rows.FindAll(promise => !double.IsNaN(promise.Total));
        if (advice.Request.HasProxies && shown.Count > 0)
        {
            AddByCloseness(advice, shown, result);
        }
    }

    private static OutputTable Table(List<Promise> rows)
    {
        OutputColumn Text(string name, Func<Promise, string> cell) =>
            OutputColumn.Text(name, rows.Count, row => cell(rows[row]));
        OutputColumn Numbers(string name, Func<Promise, double> cell) =>
            OutputColumn.Numbers(name, rows.Count, row => cell(rows[row]));
        return new([
            Text("variable", row => row.Quantity.Target?.Column ?? ""),
            Text("by", row => string.Join('/', row.Quantity.Target?.By ?? [])),
            Text("domain", row => row.Quantity.Domain ?? ""),
            Numbers("closeness", row => row.Closeness),
            Text("expected", row => row.IsExpected ? "true" : "false"),
            Numbers("se", row => Math.Sqrt(row.Middle)),
            Numbers("cv", row => row.Cv(row.Middle)),
            Numbers("cv_least", row => row.Cv(row.Least)),
            Numbers("cv_most", row => row.Cv(row.Most)),
            Numbers("target_cv", row => row.Quantity.Cv ?? double.NaN),
        ]);
    }

    // Each variable's least precise domain at each closeness.
    private static void AddByCloseness(Advice advice, List<Promise> promises, TaskResult result)
    {
        var hasTargets = promises.TrueForAll(promise => promise.Quantity.Cv is not null);
        var rows = promises
            .GroupBy(promise => promise.Quantity.Target)
            .SelectMany(target =>
                target
                    .GroupBy(promise => promise.Closeness)
                    .Select(domains => domains.MaxBy(promise => promise.Cv(promise.Middle))!)
                    .OrderByDescending(promise => promise.Closeness)
            );
        string[] Cells(Promise promise) =>
            [
                promise.Quantity.Name,
                Closeness(promise.Closeness),
                AdviceText.Percent(promise.Cv(promise.Middle)),
                $"{AdviceText.Percent(promise.Cv(promise.Least))} to {AdviceText.Percent(promise.Cv(promise.Most))}",
                .. hasTargets ? new[] { SizeNeeded(promise, advice) } : [],
                promise.IsExpected ? "expected" : "",
            ];
        string[] sizeHeader = hasTargets ? ["n needed, about"] : [];
        result.Blocks.Add(
            new TextBlock("The precision depends on how close the proxy is, as a correlation with the variable:")
        );
        result.Blocks.Add(
            new TableBlock(
                ["proxy", "closeness", "CV", "over all departures", .. sizeHeader, "note"],
                [.. rows.Select(Cells)]
            )
        );
    }

    private static string SizeNeeded(Promise promise, Advice advice)
    {
        var (request, size) = (advice.Request, advice.Ranking.Size);
        var times = Math.Pow(promise.Quantity.Cv!.Value / promise.Cv(promise.Middle), 2);
        var needed = Math.Ceiling(SizeSearch.SimpleSize(times, size, request.Frame.Count, request.ResponseRate));
        if (needed < Math.Min(size, FewestToScale))
        {
            return $"under {Math.Min(size, FewestToScale)}";
        }

        return needed <= request.Frame.Count ? Rounding.Count((long)needed) : "";
    }
}
