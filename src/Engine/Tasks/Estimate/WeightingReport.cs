namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Says what was done to the weights of one column's respondents.</summary>
internal static class WeightingReport
{
    private const string Predicted = "the model predicts them as it does the units outside the sample";

    public static void AddTo(TaskResult result, ColumnEstimates column, IDiagnostics diagnostics)
    {
        var sample = column.Sample;
        var steps = string.Join(
            ", and then ",
            sample.Steps?.Steps.Select(step => step.Description ?? "the weights were adjusted") ?? [Predicted]
        );
        var missing = column.Variables[0].Values.Count(double.IsNaN);
        if (missing == 0)
        {
            if (sample.Steps is not null)
            {
                result.MethodSentences.Add($"For {column.Name}, {steps}.");
            }

            return;
        }

        var drawn = sample.Drawn.Count;
        var lacking = $"{Rounding.Count(missing)} of the {Rounding.Count(drawn)} sampled units";
        diagnostics.Warn($"non-response: '{column.Name}' is missing for {lacking}, so {steps}.");
        diagnostics.Record($"response_rate_{column.Name}", (double)(drawn - missing) / drawn);
        result.MethodSentences.Add($"The value of {column.Name} was missing for {lacking}, so {steps}.");
    }
}
