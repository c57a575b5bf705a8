using Sampling.Reporting;

namespace Sampling.Weighting;

/// <summary>Says which total a calibration cannot meet, and why.</summary>
internal sealed class CalibrationFaults(
    IReadOnlyList<Target> targets,
    CalibrationEquations equations,
    Distance distance
)
{
    // How closely a total that follows from others must agree with them.
    private const double Agreement = 1e-6;

    // Raking nears totals that it cannot meet by taking some factors ever closer to 0.
    private const double VanishingFactor = 1e-8;

    private string Bounds => FormattableString.Invariant($"the bounds [{distance.Lower}, {distance.Upper}]");

    /// <summary>Refuses a total that cannot be met even alone.</summary>
    public void CheckEach()
    {
        for (var term = 0; term < targets.Count; term++)
        {
            if (FaultAlone(targets[term], equations.Sizes[term]) is { } fault)
            {
                throw new InputException(fault);
            }
        }
    }

    /// <summary>Refuses a trial that does not meet all the totals.</summary>
    public void Check(Trial trial)
    {
        if (!equations.IsSolution(trial))
        {
            throw new InputException(Unmet(trial));
        }

        for (var term = 0; term < targets.Count; term++)
        {
            var isOff = Math.Abs(trial.Gaps[term]) > Agreement * Math.Abs(targets[term].Total);
            if (equations.Regression.IsRedundant(term) && isOff && Conflict(term, trial.Gaps[term]) is { } conflict)
            {
                throw new InputException(conflict);
            }
        }

        var (least, most) = Range(trial);
        if (distance.Function == CalibrationFunction.Raking && least < VanishingFactor * most)
        {
            throw new InputException(
                "raking meets these totals only by leaving some sampled units next to no weight. Merge some categories."
            );
        }
    }

    private string? FaultAlone(Target target, double sampled)
    {
        if (sampled == 0)
        {
            var remedy = target.IsCount ? "Check its spelling, or merge it with another category." : "Leave it out.";
            return target.Total == 0
                ? null
                : $"{target.Name} is {Target.Show(target.Total)}, but no responding unit of the sample adds to it. {remedy}";
        }

        if (!target.IsCount)
        {
            return null;
        }

        if (target.Total == 0)
        {
            return $"{target.Name} is 0, but the sample has such units. Correct the count, or merge the category.";
        }

        var needed = target.Total / sampled;
        return needed < distance.Lower || needed > distance.Upper
            ? $"{Bounds} cannot be met: {target.Name} alone needs its weights multiplied by "
                + $"{Rounding.Significant(needed)}. Widen the bounds, or merge the category with another."
            : null;
    }

    private string Unmet(Trial trial)
    {
        var term = equations.Furthest(trial).Term;
        var target = targets[term];
        var nearest =
            $"{target.Name} came no nearer than {Target.Show(target.Total - trial.Gaps[term])} to {Target.Show(target.Total)}";
        var unbounded = distance.Bounds is null ? trial : equations.Solve(new(CalibrationFunction.Linear, null));
        if (!equations.IsSolution(unbounded))
        {
            return $"the calibration did not converge: {nearest}. It may be that no positive weights meet all these "
                + "totals. Check them, or merge some categories.";
        }

        var (least, most) = Range(unbounded);
        return $"{Bounds} cannot be met: {nearest}. Without bounds, linear calibration takes factors from "
            + $"{Rounding.Significant(least, 3)} to {Rounding.Significant(most, 3)}. Widen the bounds, or drop a total.";
    }

    private string? Conflict(int term, double gap)
    {
        var parts = equations
            .Explain(term)
            .Zip(targets, (coefficient, other) => Math.Abs(coefficient * other.Total))
            .ToList();
        var rounding = 2 * Agreement * parts.Sum();
        if (Math.Abs(gap) <= rounding)
        {
            return null;
        }

        var columns = targets
            .Where((_, other) => parts[other] > rounding)
            .Select(other => $"'{other.Column ?? "units"}'");
        var target = targets[term];
        return $"the totals conflict: in this sample {target.Name} follows from the totals of "
            + $"{string.Join(" and ", columns.Distinct().DefaultIfEmpty("the other columns"))}, which make it "
            + $"{Target.Show(Math.Round(target.Total - gap, 4))} and not {Target.Show(target.Total)}. "
            + "Correct them, drop one, or merge categories.";
    }

    private (double Least, double Most) Range(Trial trial)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var pattern = 0; pattern < trial.Factors.Length; pattern++)
        {
            if (equations.Weights[pattern] != 0)
            {
                least = Math.Min(least, trial.Factors[pattern]);
                most = Math.Max(most, trial.Factors[pattern]);
            }
        }

        return (least, most);
    }
}
