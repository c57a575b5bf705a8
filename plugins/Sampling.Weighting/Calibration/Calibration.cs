namespace Sampling.Weighting;

/// <summary>A calibration of one sample to known totals.</summary>
internal sealed class Calibration(Margins margins, Distance distance) : IPreparedAdjustment
{
    // A later step that moves a total by less than this share has not undone it.
    private const double Noticeable = 1e-3;

    private readonly string _description = Describe(margins.Columns, distance);

    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        margins.RequireKnown(weights);
        var equations = new CalibrationEquations(margins, weights);
        var faults = new CalibrationFaults(margins.Targets, equations, distance);
        faults.CheckEach();
        var solution = equations.Solve(distance);
        faults.Check(solution);

        var patterns = margins.Terms.PatternOfRow;
        var calibrated = new double[weights.Length];
        for (var row = 0; row < calibrated.Length; row++)
        {
            calibrated[row] = weights[row] * solution.Factors[patterns[row]];
        }

        return new(calibrated.Freeze())
        {
            Description = _description,
            Regression = new(() => Regression(equations, weights, calibrated)),
            Undone = Undone,
        };
    }

    private static string Describe(IReadOnlyList<string> columns, Distance distance)
    {
        var method = distance.Function switch
        {
            CalibrationFunction.Raking => "raked",
            CalibrationFunction.Linear => "calibrated linearly",
            _ => "calibrated by the logit function",
        };
        var bounds = distance.Bounds is null
            ? ""
            : FormattableString.Invariant($", by factors from {distance.Lower} to {distance.Upper}");
        return $"the weights were {method} to the known totals of {string.Join(" and ", columns)}{bounds}";
    }

    // Whatever the function, a row contributes its new weight times its residual from the regression under the
    // earlier weights (Deville and Särndal 1992).
    private StepRegression Regression(
        CalibrationEquations equations,
        ImmutableArray<double> weights,
        double[] calibrated
    ) =>
        new(
            margins.Terms,
            [.. weights.Select((weight, row) => calibrated[row] == 0 ? 0 : weight / calibrated[row])],
            equations.Regression.Solve,
            new(calibrated.Freeze())
        );

    private string? Undone(ImmutableArray<double> final)
    {
        var totals = new double[margins.Targets.Count];
        for (var row = 0; row < final.Length; row++)
        {
            margins.Terms.AddTo(totals, margins.Terms.PatternOfRow[row], final[row]);
        }

        static double Gap((Target Target, double Total) pair) =>
            pair.Target.Total == 0 ? 0 : Math.Abs((pair.Total / pair.Target.Total) - 1);

        var (target, total) = margins.Targets.Zip(totals).MaxBy(Gap);
        return Gap((target, total)) > Noticeable
            ? $"{target.Name} is {Target.Show(total)} and not {Target.Show(target.Total)}"
            : null;
    }
}
