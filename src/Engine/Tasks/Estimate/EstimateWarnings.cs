using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Says why cells of the table of estimates are empty.</summary>
internal static class EstimateWarnings
{
    private const int MostNamed = 5;

    public static void Give(List<EstimateRow> rows, IDiagnostics diagnostics)
    {
        foreach (var warning in rows.Select(Of).OfType<string>().Distinct())
        {
            diagnostics.Warn(warning);
        }

        List<string> empty =
        [
            .. rows.Where(row => row.Result.Shortfall == Shortfall.NoUnits).Select(row => row.Domain).Distinct(),
        ];
        if (empty.Count > 0)
        {
            var named = string.Join(", ", empty.Take(MostNamed).Select(label => $"'{label}'"));
            var more = empty.Count > MostNamed ? $" and {empty.Count - MostNamed} more" : "";
            diagnostics.Warn(
                $"the sample gives no estimate for the {(empty.Count == 1 ? "domain" : "domains")} {named}{more}. "
                    + "Stratify by the domains, or predict them with a model."
            );
        }
    }

    private static string? Of(EstimateRow row) =>
        row.Result.Shortfall switch
        {
            Shortfall.NoEstimate =>
                $"the {row.Label} of '{row.Variable.Column}' is left empty in some domains, since {row.Result.Refusal}",
            Shortfall.NoVariance => $"standard errors are left empty, since {row.Result.Refusal}",
            Shortfall.NegativeVariance =>
                $"a variance estimate for '{row.Variable.Name}' is negative, as an unbiased one can be, so its standard error is left empty. "
                    + "Name another `variance`.",
            Shortfall.NoInterval =>
                $"some estimates of '{row.Variable.Column}' have no interval, since {row.Result.Refusal}",
            _ => null,
        };
}
