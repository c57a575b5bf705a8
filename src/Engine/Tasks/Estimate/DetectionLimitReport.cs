namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Shows how much the rule for values below a detection limit matters.</summary>
internal static class DetectionLimitReport
{
    private const string FileName = "detection-limits.csv";

    public static void AddTo(TaskResult result, Tables tables, IDiagnostics diagnostics)
    {
        var rows = tables.Limits;
        if (rows.Count == 0)
        {
            return;
        }

        foreach (var question in tables.Questions.Where(question => question.Values.Limits is not null))
        {
            var (name, limits) = (question.Section.Shown, question.Values.Limits!);
            var text =
                $"{Rounding.Count(limits.Rows.Length)} of the {Rounding.Count(question.Asked - question.Missing)} values of {name} were "
                + $"below a detection limit, and were taken as {limits.RuleInWords}.";
            diagnostics.Record($"below_limit_{name}", limits.Rows.Length);
            result.MethodSentences.Add(text);
            result.Blocks.Add(new TextBlock(text));
        }

        result.Blocks.Add(
            new TableBlock(
                ["variable", "statistic", "estimate", "with zero", "with the limit", "standard error"],
                [.. rows.Where(row => row.Row.Domain == "").Select(Shown)]
            )
        );
        result.AddTable(
            FileName,
            new([
                OutputColumn.Text("variable", rows.Count, row => rows[row].Row.Variable.Name),
                OutputColumn.Text("domain", rows.Count, row => rows[row].Row.Domain),
                OutputColumn.Text("statistic", rows.Count, row => rows[row].Row.Label),
                OutputColumn.Numbers("estimate", rows.Count, row => rows[row].Row.Result.Value),
                OutputColumn.Numbers("with_zero", rows.Count, row => rows[row].AtZero),
                OutputColumn.Numbers("with_limit", rows.Count, row => rows[row].AtLimit),
                OutputColumn.Numbers("below_limit", rows.Count, row => rows[row].Below),
                OutputColumn.Numbers("n", rows.Count, row => rows[row].Row.Result.Count),
                OutputColumn.Text("breakdown", rows.Count, row => rows[row].Row.Breakdown),
            ])
        );
    }

    private static string[] Shown(LimitRow limit)
    {
        var result = limit.Row.Result;
        double[] figures = [result.Value, limit.AtZero, limit.AtLimit, result.StandardError];
        return
        [
            limit.Row.Variable.Name,
            limit.Row.Label,
            .. figures.Select(figure => Rounding.Beside(figure, result.StandardError)),
        ];
    }
}
