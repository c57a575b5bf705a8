using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The data that go with exported replicate weights, so that another program can repeat the estimates.</summary>
internal static class ExportedColumns
{
    /// <summary>The ids, the variables as they were analysed, the columns beside them, and who is eligible.</summary>
    public static IEnumerable<OutputColumn> Of(
        EstimateSection section,
        FieldSample field,
        Dispositions dispositions,
        Tables tables
    )
    {
        var rows = field.Sample.Count;
        OutputColumn Analysed(Question question)
        {
            var variables = question.Values.Variables;
            var values = variables[0].Values;
            string LabelOf(int row) =>
                double.IsNaN(values[row]) ? "" : variables.Find(level => level.Counts!(values[row]))!.Level!;
            return variables[0].Level is null
                ? OutputColumn.Numbers(question.Section.Shown, rows, row => values[row])
                : OutputColumn.Text(question.Section.Shown, rows, LabelOf);
        }

        OutputColumn AsTyped(string name)
        {
            var cells = field.Observations.AsFrame.Text(name);
            return OutputColumn.Text(name, rows, row => cells[row].ToString());
        }

        List<OutputColumn> columns =
        [
            .. field.Ids,
            .. tables.Questions.Select(Analysed),
            .. section
                .Statistics.SelectMany(statistic => statistic.Value.Columns)
                .Concat(section.LabelColumns)
                .Select(AsTyped),
        ];
        if (dispositions.Eligible is { } eligible)
        {
            columns.Add(OutputColumn.Numbers("eligible", rows, row => eligible[row] ? 1 : 0));
        }

        return columns.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase);
    }

    public static void WarnOfOwnWeights(Tables tables, IDiagnostics diagnostics)
    {
        if (tables.OwnWeights.Count > 0)
        {
            var names = Prose.List(tables.OwnWeights.Keys.Select(question => $"'{question.Section.Shown}'"));
            diagnostics.Warn(
                $"the exported weights are those of the responding units. They do not make up for the missing values of {names}, "
                    + "so another program will not repeat those estimates. Export such a variable alone for that."
            );
        }
    }
}
