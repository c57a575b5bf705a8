using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Testing;

/// <summary>Tests the claims of a plugin's components.</summary>
/// <remarks>
/// The checks are seeded. A sound component fails a case by chance with a probability under one in 100,000.
/// </remarks>
public static class Conformance
{
    /// <summary>
    /// Checks each component of a plugin, on the cases in its <c>checks.yaml</c> or else with its default options.
    /// </summary>
    /// <param name="assemblyPath">The plugin's assembly.</param>
    /// <param name="others">Where to find the other plugins that it or its cases use.</param>
    /// <param name="cancellation">Stops the checks.</param>
    /// <exception cref="PluginException">The plugin cannot be loaded, or has no components.</exception>
    /// <exception cref="InputException">Its <c>checks.yaml</c> has mistakes.</exception>
    public static IEnumerable<Verdict> Check(
        string assemblyPath,
        SamplingOptions others,
        CancellationToken cancellation = default
    )
    {
        var registry = new ComponentRegistry(others, Path.GetFullPath(assemblyPath));
        var plugin = registry.Plugins.Single(found => found.AssemblyPath == Path.GetFullPath(assemblyPath));
        if (plugin.Components.Count == 0)
        {
            throw plugin.Fault ?? new(plugin.Name, "has no public components.");
        }

        var cases = CheckCase.Read(plugin, registry);
        return plugin.Components.Select(info => Check(info, cases, registry, cancellation));
    }

    internal static List<CheckCase> CasesOf(
        ComponentInfo info,
        IEnumerable<CheckCase> cases,
        ComponentRegistry registry
    ) =>
        cases.Where(check => check.Subject == info).ToList() is { Count: > 0 } own
            ? own
            : [CheckCase.Default(info, registry)];

    internal static Verdict Check(
        ComponentInfo info,
        IEnumerable<CheckCase> cases,
        ComponentRegistry registry,
        CancellationToken cancellation
    )
    {
        var findings = new Findings(cancellation);
        try
        {
            CasesOf(info, cases, registry).ForEach(check => Run(check, findings));
        }
        catch (InputException error)
        {
            findings.Setting = "";
            findings.Fail(
                "not checked",
                $"{error.Problems[0].Message} Give it options, a frame or a design that suit it in {CheckCase.FileName}"
            );
        }
        catch (PluginException error)
        {
            findings.Fail("construction", error.Message);
        }

        return findings.Verdict(info);
    }

    private static void Run(CheckCase check, Findings findings)
    {
        if (RunWithoutSettings(check, findings))
        {
            return;
        }

        if (check is { Format: { } format } && check.Subject == format.Info)
        {
            FormatChecks.Run(format.Value, format.Id, findings);
            return;
        }

        var (applied, refusal) = (false, (InputException?)null);
        foreach (var setting in Setting.For(check, small: check.Estimator is not null || check.Variance is not null))
        {
            findings.Setting = setting.Name;
            try
            {
                findings.Claim(setting.IsEdge ? "edge frames" : "runs", () =>
                {
                    Run(check, setting, findings);
                    return null;
                });
                applied |= !setting.IsEdge;
            }
            catch (Exception error) when (error.GetBaseException() is InputException refused)
            {
                refusal ??= refused;
            }
        }

        if (!applied)
        {
            throw refusal!;
        }
    }

    // These kinds see values and weights, not frames and designs. False for any other kind.
    private static bool RunWithoutSettings(CheckCase check, Findings findings)
    {
        Action? checks = check switch
        {
            { Statistic: { } statistic } => new StatisticChecks(statistic.Value, findings).Run,
            { Interval: { } interval } => () => IntervalChecks.Run(interval.Value, findings),
            { Adjustment: { } adjustment } => () => AdjustmentChecks.Run(adjustment, check, findings),
            { Geometry: { } geometry } => () => GeometryChecks.Run(geometry.Value, findings),
            _ => null,
        };
        if (checks is null)
        {
            return false;
        }

        findings.Claim("runs", () =>
        {
            checks();
            return null;
        });
        return true;
    }

    private static void Run(CheckCase check, Setting setting, Findings findings)
    {
        switch (check)
        {
            case { Estimator: not null } or { Variance: not null }:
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
