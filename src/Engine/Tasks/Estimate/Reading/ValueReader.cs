using System.Globalization;
using System.Runtime.InteropServices;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>One cell with its place.</summary>
internal sealed record Observation(string Text, string? Place);

/// <summary>The values of one column.</summary>
/// <param name="Variables">The column itself, or an indicator for each of its labels. They lack the same rows.</param>
/// <param name="Limits">Its values below a detection limit, if it has any.</param>
internal sealed record ColumnValues(List<Variable> Variables, DetectionLimits? Limits = null);

/// <summary>Reads one observed column as numbers, or as an indicator for each label.</summary>
/// <param name="section">The whole section.</param>
/// <param name="variable">What it says of this column.</param>
/// <param name="column">The cells.</param>
/// <param name="isAsked">Whether a row should have a value. The others may hold anything.</param>
/// <param name="diagnostics">Takes the warnings.</param>
internal sealed class ValueReader(
    EstimateSection section,
    VariableSection variable,
    FieldColumn column,
    Func<int, bool> isAsked,
    IDiagnostics diagnostics
)
{
    private const int MostLevels = 200;

    private readonly MissingCodes _codes = new(variable.MissingCodes ?? section.MissingCodes);

    /// <summary>Whether every row is known to be one that should have a value.</summary>
    public bool AsksAll { get; init; }

    private LimitSection? LimitRule => variable.BelowLimit ?? section.BelowLimit;

    public ColumnValues Read()
    {
        if (section.IsCategorical(variable.Name))
        {
            return Indicators(Labels());
        }

        if (column.Plain is { } plain)
        {
            // A column that is wanted as it stands is not copied.
            var isWhole = _codes.IsEmpty && AsksAll;
            return Numeric(isWhole ? ImmutableCollectionsMarshal.AsArray(plain)! : column.Numbers(IsGiven), null);
        }

        // One mistyped number must stay an error, so a column is text only if none of its cells looks like a number.
        int[] given = [.. Enumerable.Range(0, column.Count).Where(IsGiven)];
        var below = Array.FindAll(given, row => DetectionLimits.IsBelowLimit(column.Text[row]));
        if (given.Length == 0 || Array.Exists(given, row => Cells.TryNumber(column.Text[row], out _)))
        {
            return Numbers(given, below);
        }

        var labels = Labels();
        var isAllBelow = below.Length == given.Length && LimitRule is not null;
        return isAllBelow || labels.Labels.Any(LooksNumeric) ? Numbers(given, below) : FromText(labels, given, below);
    }

    private static bool LooksNumeric(string text)
    {
        var digits = string.Concat(
            text.Where(letter => letter is not (',' or '.' or '\'') && !char.IsWhiteSpace(letter))
        );
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
    }

    private bool IsGiven(int row) => isAsked(row) && !_codes.IsMissing(column, row);

    // The labels of the rows that should have one, and an empty one for the rest.
    private Labelling Labels()
    {
        var cells = new TextColumn.Builder();
        for (var row = 0; row < column.Count; row++)
        {
            cells.Add(IsGiven(row) ? column.Text[row] : []);
        }

        return Labelling.Of(cells.Build());
    }

    private ColumnValues Numbers(int[] given, int[] below)
    {
        var limits = Limits(below, null);
        try
        {
            return Numeric(column.Numbers(row => IsGiven(row) && Array.BinarySearch(below, row) < 0), limits);
        }
        catch (InputException error)
            when (given.Except(below).Where(row => !LooksNumeric(column.Text[row].ToString())).Skip(1).Any())
        {
            var first = error.Problems[0];
            var advised = first with
            {
                Message = $"{first.Message} If the column holds labels, list it under `categorical`.",
            };
            throw new InputException([advised, .. error.Problems.Skip(1)]);
        }
    }

    private DetectionLimits? Limits(int[] below, double[]? withUnits) =>
        below.Length == 0
            ? null
            : DetectionLimits.Read(
                column,
                below,
                LimitRule ?? throw DetectionLimits.NeedsRule(column, below),
                withUnits
            );

    private ColumnValues FromText(Labelling labels, int[] given, int[] below)
    {
        if (below.Length == given.Length)
        {
            diagnostics.Warn(
                $"the cells of '{column.Name}', such as '{column.Text[below[0]]}', are taken as labels. If they are "
                    + "values below a detection limit, give a rule with `below-limit`."
            );
        }
        else if (
            section.ReadUnits
            && labels.Labels.Any(label => label.Any(char.IsAsciiDigit))
            && Quantities(labels) is { } values
        )
        {
            return Numeric(values, Limits(below, values));
        }

        return Indicators(labels);
    }

    private double[]? Quantities(Labelling labels)
    {
        string WithoutSign(string label) =>
            DetectionLimits.IsBelowLimit(label) ? DetectionLimits.Stated(label) ?? "" : label;
        var cells = labels
            .Labels.Zip(labels.Groups(), (label, rows) => new Observation(WithoutSign(label), column.Locate(rows[0])))
            .ToList();
        return QuantityColumn.Read(column.Name, [.. labels.Codes.Select(code => cells[code])], diagnostics);
    }

    private ColumnValues Indicators(Labelling labels)
    {
        var levels = Domains
            .InOrder(labels.Labels.Index().Where(level => level.Item != ""), level => level.Item)
            .ToList();
        if (levels.Count > MostLevels)
        {
            throw new InputException(
                $"column '{column.Name}' has {levels.Count} different labels in the sample, and proportions are limited to {MostLevels}. Merge some."
            );
        }

        LabelCheck.Run(
            column.Name,
            TextColumn.Of(labels.Labels),
            code => column.Locate(labels.Codes.IndexOf(code)),
            diagnostics
        );
        var codes = ImmutableArray.CreateRange(labels.Codes, code => labels.Labels[code] == "" ? double.NaN : code);
        Variable Indicator((int Code, string Label) level) =>
            new Variable(variable.Shown, level.Label, codes).Indicating(code => code == level.Code);
        return new(levels.Count == 0 ? [new(variable.Shown, null, codes)] : [.. levels.Select(Indicator)]);
    }

    private ColumnValues Numeric(double[] numbers, DetectionLimits? limits)
    {
        WarnOfLikelyCode(numbers);
        var values = limits?.Substitute(numbers, limits.Rule) ?? numbers.Freeze();
        var isIndicator = limits is null && section.Rules.IsIndicator(values.AsSpan());
        return new([new(variable.Shown, null, values) { IsIndicator = isIndicator }], limits);
    }

    // A run of nines that lies far from every other value.
    private void WarnOfLikelyCode(double[] numbers)
    {
        const double Far = 3;
        // Compared by their bits, which the library does many at a time.
        foreach (var code in (double[])[-99999, -9999, -999, -99, 999, 9999, 99999, 999999])
        {
            if (
                MemoryMarshal.Cast<double, long>(numbers.AsSpan()).IndexOf(BitConverter.DoubleToInt64Bits(code))
                    is >= 0
                        and var row
                && !Array.Exists(numbers, other => other != code && Far * other / code > 1)
            )
            {
                diagnostics.Warn(
                    $"{column.Locate(row)}: {code} in column '{column.Name}' is taken as a measured value. If it stands for "
                        + $"a missing one, say so with `missing-codes: [{code}]`."
                );
            }
        }
    }
}
