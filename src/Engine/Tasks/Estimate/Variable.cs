using System.Globalization;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>A numeric column, or the indicator of one label of a text column.</summary>
/// <param name="Column">The column.</param>
/// <param name="Level">The label, or null for a numeric column.</param>
/// <param name="Values">The value of each row of the sample, with NaN for non-response.</param>
internal sealed record Variable(string Column, string? Level, double[] Values)
{
    private const int MostLevels = 200,
        MostNamed = 20;

    public string Name => Level is null ? Column : $"{Column}={Level}";

    /// <summary>The variables of one column, which all lack the same rows.</summary>
    public static List<Variable> Read(
        string column,
        EstimateSection section,
        Observations observations,
        Frame frame,
        Sample sample
    )
    {
        var cells = observations.Cells(column);
        List<string> given = [.. cells.Select(cell => cell.Text).Where(text => !Cells.IsMissing(text))];

        // One mistyped number must stay an error, so a column is text only if none of its cells looks like a number.
        var variables =
            section.IsCategorical(column) || (given.Count > 0 && !given.Exists(LooksNumeric))
                ? Indicators(column, cells, [.. Domain.InOrder(given.Distinct(), level => level)])
                : [new(column, null, Numbers(column, observations, given))];
        List<int> missing =
        [
            .. Enumerable
                .Range(0, cells.Length)
                .Where(row => variables.Count == 0 || double.IsNaN(variables[0].Values[row])),
        ];
        if (missing.Count > 0 && (section.Missing?.Method != MissingValues.Reweight || given.Count == 0))
        {
            throw new InputException(
                $"no value of '{column}' for the sampled {(missing.Count == 1 ? "unit" : "units")} {string.Join(", ", missing.Take(MostNamed).Select(row => $"'{frame.Id(sample.Units[row])}'"))}"
                    + $"{(missing.Count > MostNamed ? $" and {missing.Count - MostNamed} more" : "")}. "
                    + (
                        given.Count == 0
                            ? "Fill them in."
                            : "Fill them in, or adjust for non-response with `missing: reweight` under `estimate`."
                    ),
                cells[missing[0]].Place
            );
        }

        return variables;
    }

    private static bool LooksNumeric(string text) =>
        double.TryParse(
            string.Concat(text.Where(letter => letter is not (',' or '.' or '\'') && !char.IsWhiteSpace(letter))),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out _
        );

    private static double[] Numbers(string column, Observations observations, List<string> given)
    {
        try
        {
            return observations.Numbers(column);
        }
        catch (InputException error) when (given.Count(text => !LooksNumeric(text)) > 1)
        {
            throw new InputException(
                $"{error.Problems[0].Message} If the column holds labels, list it under `categorical`.",
                error.Problems[0].Place
            );
        }
    }

    private static List<Variable> Indicators(string column, Observation[] cells, List<string> levels) =>
        levels.Count <= MostLevels
            ? [.. levels.Select(level => new Variable(column, level, Array.ConvertAll(cells, cell => Cells.IsMissing(
                            cell.Text
                        )
                            ? double.NaN
                        : cell.Text == level ? 1
                        : 0)))]
            : throw new InputException(
                $"column '{column}' has {levels.Count} different labels in the sample, and proportions are limited to {MostLevels}. Merge some."
            );
}
