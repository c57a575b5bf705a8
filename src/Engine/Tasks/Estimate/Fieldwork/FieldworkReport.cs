namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reports what became of the sampled units, with the response and eligibility rates.</summary>
internal static class FieldworkReport
{
    private static readonly (Disposition Kind, string Name)[] Kinds =
    [
        (Disposition.Measured, "measured"),
        (Disposition.NonResponse, "non-response"),
        (Disposition.Ineligible, "ineligible"),
        (Disposition.Unknown, "eligibility unknown"),
    ];

    public static void AddTo(TaskResult result, FieldSample field, Dispositions dispositions, IDiagnostics diagnostics)
    {
        var expected = field.Sampler.ExpectedCounts();
        var units = new double[Enum.GetValues<Disposition>().Length];
        var weights = new double[units.Length];
        for (var row = 0; row < field.Sample.Count; row++)
        {
            units[(int)dispositions[row]]++;
            weights[(int)dispositions[row]] += 1 / expected?[field.Sample.Units[row]] ?? double.NaN;
        }

        var (response, eligibility) = Rates(units);
        var weighted = Rates(weights);
        diagnostics.Record("response_rate", response);
        diagnostics.Record("eligibility_rate", eligibility);
        var text = $"The response rate was {Percent(response)} and the eligibility rate {Percent(eligibility)}";
        if (expected is not null)
        {
            diagnostics.Record("weighted_response_rate", weighted.Response);
            diagnostics.Record("weighted_eligibility_rate", weighted.Eligibility);
            text += $", or by design weight {Percent(weighted.Response)} and {Percent(weighted.Eligibility)}";
        }

        text += eligibility < 1 ? ". The estimates are for the eligible units alone." : ".";
        result.MethodSentences.Add(text);
        result.Blocks.Add(new TextBlock(text));
        result.Blocks.Add(
            new TableBlock(
                ["status", "sampled units", "design weight"],
                [
                    .. Kinds
                        .Where(kind => units[(int)kind.Kind] > 0)
                        .Select(kind =>
                            new[]
                            {
                                kind.Name,
                                Rounding.Count((long)units[(int)kind.Kind]),
                                Rounding.Significant(weights[(int)kind.Kind]),
                            }
                        ),
                ]
            )
        );
    }

    private static string Percent(double share) => Rounding.Percent(Math.Round(share, 3));

    // Units of unknown eligibility are taken to be eligible as often as the others, as in AAPOR's response rate 3.
    private static (double Response, double Eligibility) Rates(double[] amounts)
    {
        double Of(Disposition kind) => amounts[(int)kind];
        var eligible = Of(Disposition.Measured) + Of(Disposition.NonResponse);
        var eligibility = eligible / (eligible + Of(Disposition.Ineligible));
        return (Of(Disposition.Measured) / (eligible + (eligibility * Of(Disposition.Unknown))), eligibility);
    }
}
