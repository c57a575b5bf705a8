namespace Sampling.Testing;

/// <summary>Takes one case through the checks of its kind.</summary>
internal static class CaseChecks
{
    /// <summary>The claim that nothing unexpected is thrown.</summary>
    public const string Runs = "runs";

    /// <returns>Why the component could not be checked, or null if it could.</returns>
    public static InputException? Run(CheckCase check, ComponentRegistry registry, Findings findings)
    {
        findings.Setting = "";
        if (WithoutSettings(check, findings) is { } checks)
        {
            return findings.Attempt(Runs, checks);
        }

        try
        {
            var refusal = RunOnSmallFrames(check, findings);
            if (refusal is null && !findings.CaseHasFailed)
            {
                RunAtRealisticSize(check, registry, findings);
            }

            return refusal;
        }
        catch (InputException unreadable)
        {
            return unreadable;
        }
    }

    // These kinds see values, weights or files, not frames and designs. Null for any other kind.
    private static Action? WithoutSettings(CheckCase check, Findings findings) =>
        check switch
        {
            { Statistic: { } statistic } => new StatisticChecks(statistic.Value, findings).Run,
            { Interval: { } interval } => () => IntervalChecks.Run(interval.Value, findings),
            { Adjustment: { } adjustment } => () => AdjustmentChecks.Run(adjustment, check, findings),
            { Geometry: { } geometry } => () => GeometryChecks.Run(geometry.Value, findings),
            { Format: { } format } when check.Subject?.Info == format.Info => () =>
                FormatChecks.Run(format.Value, format.Id, findings),
            _ => null,
        };

    private static InputException? RunOnSmallFrames(CheckCase check, Findings findings)
    {
        var isApplied = false;
        InputException? firstRefusal = null;
        foreach (var setting in Setting.For(check, small: check.Estimates))
        {
            findings.Setting = setting.Name;
            var refusal = findings.Attempt(setting.IsEdge ? "edge frames" : Runs, () => Run(check, setting, findings));
            firstRefusal ??= refusal;
            isApplied |= refusal is null && !setting.IsEdge;
        }

        return isApplied ? null : firstRefusal;
    }

    private static void RunAtRealisticSize(CheckCase check, ComponentRegistry registry, Findings findings)
    {
        if (check.Estimates)
        {
            StandardErrorChecks.Run(check, registry, findings);
        }
        else if (check.Frame is not null)
        {
            findings.Trust($"any frame but that of {findings.Case}");
        }
        else if (check.Design is not null)
        {
            LargeFrameChecks.Run(check, findings);
        }
        else if (check.Correlation is not null)
        {
            CorrelationChecks.RunAtItsScale(check, findings);
        }
        else if (check.Task is null)
        {
            TimeLimit.Run(findings, Setting.Large(check), (setting, own) => Run(check, setting, own));
        }
    }

    private static void Run(CheckCase check, Setting setting, Findings findings)
    {
        switch (check)
        {
            case { Estimates: true }:
                EstimatorChecks.Run(check, setting, findings);
                break;
            case { Design: { } design }:
                new DesignChecks(design, setting, findings).Run();
                break;
            case { Correlation: { } model }:
                CorrelationChecks.Run(model.Value, setting, findings);
                break;
            case { Weights: { } rule }:
                WeightRuleChecks.Run(rule.Value, setting, findings);
                break;
            case { Probabilities: { } rule }:
                PartChecks.Run(rule.Value, setting, findings);
                break;
            case { Distance: { } distance }:
                PartChecks.Run(distance.Value, setting, findings);
                break;
            case { Task: { } task }:
                TaskChecks.Run(task, setting, findings);
                break;
            case { Allocation: { } allocation }:
                PartChecks.Run(allocation.Value, setting, findings);
                break;
        }
    }
}
