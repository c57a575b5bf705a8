using System.Globalization;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reads the observed columns of a sample as numbers, or as an indicator for each label.</summary>
internal sealed class VariableReader(EstimateSection section, Observations observations, Frame frame, Sample sample)
{
    private const int MostLevels = 200;
    private const int MostNamed = 20;

    /// <summary>The variables of one column, which all lack the same rows.</summary>
    public List<Variable> Read(string column)
    {
        var cells = observations.Cells(column);
        List<string> given = [.. cells.Select(cell => cell.Text).Where(text => !Cells.IsMissing(text))];
        if (given.Count == 0 && cells.Length > 0)
        {
            throw Missing(column, cells, [.. Enumerable.Range(0, cells.Length)], "Fill them in.");
        }

        // One mistyped number must stay an error, so a column is text only if none of its cells looks like a number.
        var isText = section.IsCategorical(column) || (given.Count > 0 && !given.Exists(LooksNumeric));
        var variables = isText ? FromText(column, cells, given) : [Numeric(column, Numbers(column, given))];
        List<int> missing = [.. Enumerable.Range(0, cells.Length).Where(row => double.IsNaN(variables[0].Values[row]))];
        if (missing.Count > 0 && !section.AllowsMissingValues)
        {
            throw Missing(
                column,
                cells,
                missing,
                "Fill them in, or adjust for non-response with `missing: reweight` under `estimate`."
            );
        }

        return variables;
    }

    /// <summary>A further column that a statistic needs, in every row that has the variable.</summary>
    public ImmutableArray<double> Beside(Variable variable, string column)
    {
        var cells = observations.Cells(column);
        var values = observations.Numbers(column);
        List<int> missing =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(row => double.IsNaN(values[row]) && !double.IsNaN(variable.Values[row])),
        ];
        return missing.Count == 0
            ? values.Freeze()
            : throw Missing(column, cells, missing, $"Fill them in, or leave '{variable.Column}' empty there too.");
    }

    /// <summary>The error for rows whose weight no adjustment has passed on.</summary>
    public InputException NotAdjusted(string column, List<int> rows) =>
        Missing(
            column,
            observations.Cells(column),
            rows,
            $"Fill them in, or start `weighting` with '{StandardIds.NonResponseAdjustment}'."
        );

    private static bool LooksNumeric(string text)
    {
        var digits = string.Concat(
            text.Where(letter => letter is not (',' or '.' or '\'') && !char.IsWhiteSpace(letter))
        );
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
    }

    private static List<Variable> Indicators(string column, Observation[] cells, List<string> given)
    {
        List<string> levels = [.. Domains.InOrder(given.Distinct(), level => level)];
        if (levels.Count > MostLevels)
        {
            throw new InputException(
                $"column '{column}' has {levels.Count} different labels in the sample, and proportions are limited to {MostLevels}. Merge some."
            );
        }

        return levels.ConvertAll(level => new Variable(
            column,
            level,
            [.. cells.Select(cell => Indicator(cell.Text, level))]
        ));
    }

    private static double Indicator(string text, string level)
    {
        if (Cells.IsMissing(text))
        {
            return double.NaN;
        }

        return text == level ? 1 : 0;
    }

    private List<Variable> FromText(string column, Observation[] cells, List<string> given)
    {
        if (section.ReadUnits && !section.IsCategorical(column) && observations.Quantities(column, cells) is { } values)
        {
            return [Numeric(column, values.Freeze())];
        }

        observations.CheckLabels(column, cells);
        return Indicators(column, cells, given);
    }

    private Variable Numeric(string column, ImmutableArray<double> values) =>
        new(column, null, values) { IsIndicator = section.Rules.IsIndicator(values.AsSpan()) };

    private ImmutableArray<double> Numbers(string column, List<string> given)
    {
        try
        {
            return observations.Numbers(column).Freeze();
        }
        catch (InputException error) when (given.Count(text => !LooksNumeric(text)) > 1)
        {
            var first = error.Problems[0];
            var advised = first with
            {
                Message = $"{first.Message} If the column holds labels, list it under `categorical`.",
            };
            throw new InputException([advised, .. error.Problems.Skip(1)]);
        }
    }

    private InputException Missing(string column, Observation[] cells, List<int> rows, string remedy)
    {
        var named = string.Join(", ", rows.Take(MostNamed).Select(row => $"'{frame.Id(sample.Units[row])}'"));
        var more = rows.Count > MostNamed ? $" and {rows.Count - MostNamed} more" : "";
        var units = rows.Count == 1 ? "unit" : "units";
        return new(
            $"no value of '{column}' for the sampled {units} {named}{more}.{observations.LikelyMatches} {remedy}",
            cells[rows[0]].Place
        );
    }
}
