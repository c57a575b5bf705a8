namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Says what was done to the weights, and shows what each step did to them.</summary>
internal static class WeightingReport
{
    private const string Predicted = "the model predicts them as it does the units outside the sample";

    /// <summary>Says what was done about the units that have no value of one variable.</summary>
    public static void AddTo(
        TaskResult result,
        Question question,
        WeightHistory? weights,
        bool omits,
        IDiagnostics diagnostics
    )
    {
        var name = question.Section.Shown;
        if (question.Values.Variables[0].Subpopulation is not "" and var words)
        {
            result.MethodSentences.Add($"The estimates of {name} are for the units with {words}.");
        }

        if (question.Missing == 0)
        {
            return;
        }

        var remedy = omits ? "its estimates are for the units that have a value" : InWords(weights);
        var lacking = $"{Rounding.Count(question.Missing)} of the {Rounding.Count(question.Asked)} sampled units";
        diagnostics.Warn($"non-response: '{name}' is missing for {lacking}, so {remedy}.");
        diagnostics.Record($"response_rate_{name}", (double)(question.Asked - question.Missing) / question.Asked);
        result.MethodSentences.Add($"The value of {name} was missing for {lacking}, so {remedy}.");
        if (question.Doubt is { } doubt && weights is not null)
        {
            diagnostics.Warn(
                $"the missing values of '{name}' may not be non-response. {doubt.Advice(question.Section.Name)}"
            );
        }
    }

    /// <summary>Shows each step's effect on the weights of the responding units.</summary>
    public static void AddTo(TaskResult result, WeightHistory weights)
    {
        if (InWords(weights) is not "" and var steps)
        {
            result.MethodSentences.Add($"From the design weights, {steps}.");
            result.Blocks.Add(new TextBlock($"From the design weights, {steps}. {WeightsFile.Name} has every unit's."));
        }

        ImmutableArray<double> Before(int step) => step == 0 ? weights.Design : weights.Steps[step - 1].Weights;
        result.Blocks.Add(
            new TableBlock(
                ["weights", "units", "sum", "least", "greatest", "least factor", "greatest factor", "Kish effect"],
                [
                    Summary("design", weights.Design, null),
                    .. weights.Steps.Select((step, place) => Summary(step.Name, step.Weights, Before(place))),
                ]
            )
        );
        result.Blocks.Add(Figure(weights));
    }

    private static string InWords(WeightHistory? weights) =>
        weights is null
            ? Predicted
            : string.Join(", and then ", weights.Steps.Select(step => step.Description).OfType<string>());

    // Kish's effect is what the spread of the weights alone would multiply the variance of a mean by.
    private static string[] Summary(string name, ImmutableArray<double> weights, ImmutableArray<double>? before)
    {
        double[] used = [.. weights.Where(weight => weight != 0)];
        double[] factors = before is { } earlier
            ? [.. weights.Zip(earlier, (after, was) => after / was).Where((_, row) => weights[row] != 0)]
            : [double.NaN];
        var sum = used.Sum();
        return
        [
            name,
            Rounding.Count(used.Length),
            Rounding.Significant(sum, 6),
            Rounding.Significant(used.Min()),
            Rounding.Significant(used.Max()),
            Rounding.Significant(factors.Min(), 3),
            Rounding.Significant(factors.Max(), 3),
            Rounding.Significant(used.Length * used.Sum(weight => weight * weight) / (sum * sum), 3),
        ];
    }

    // Each step's weights in rising order, at up to this many ranks.
    private static FigureBlock Figure(WeightHistory weights)
    {
        const int Ranks = 100;
        static Series Ranked(string name, ImmutableArray<double> all, SeriesStyle style)
        {
            double[] used = [.. all.Where(weight => weight != 0)];
            Array.Sort(used);
            var marks = Enumerable
                .Range(0, Ranks + 1)
                .Select(rank => new Mark(rank, used[(int)((used.Length - 1L) * rank / Ranks)]));
            return new(name, style, [.. marks]);
        }

        return new(
            "The weights after each step",
            "Percentile of the units",
            "Weight",
            [
                Ranked("design", weights.Design, SeriesStyle.Guide),
                .. weights.Steps.Select(
                    (step, place) => Ranked($"{place + 1}. {step.Name}", step.Weights, SeriesStyle.Line)
                ),
            ]
        );
    }
}
