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
    ) => Check(PluginUnderTest.Load(assemblyPath, others), SecondProcess.OfLibrary(), cancellation);

    /// <param name="plugin">The plugin.</param>
    /// <param name="secondProcess">The command that reaches <see cref="SecondProcess.Answer"/>, if there is one.</param>
    /// <param name="cancellation">Stops the checks.</param>
    internal static IEnumerable<Verdict> Check(
        PluginUnderTest plugin,
        IReadOnlyList<string>? secondProcess,
        CancellationToken cancellation
    )
    {
        using var elsewhere = new SecondProcess(plugin, secondProcess, cancellation);
        foreach (var info in plugin.Source.Components)
        {
            yield return Check(info, plugin, elsewhere, cancellation);
        }
    }

    internal static Verdict Check(
        ComponentInfo info,
        PluginUnderTest plugin,
        SecondProcess? elsewhere,
        CancellationToken cancellation
    )
    {
        var findings = new Findings(cancellation) { Case = CheckCase.DefaultName };
        if (!CheckCase.Covers(info))
        {
            findings.Trust($"all of it, since there are no checks for the kind '{info.Kind}'");
            return findings.Verdict(info);
        }

        try
        {
            foreach (var (name, check) in plugin.CasesOf(info))
            {
                findings.Case = name;
                CheckInFull(check, plugin.Registry, findings, elsewhere);
            }
        }
        catch (InputException refusal)
        {
            FailUnchecked(refusal, findings);
        }
        catch (PluginException error)
        {
            findings.Fail("construction", error.Message);
        }

        return findings.Verdict(info);
    }

    private static void CheckInFull(
        CheckCase check,
        ComponentRegistry registry,
        Findings findings,
        SecondProcess? elsewhere
    )
    {
        if (CaseChecks.Run(check, registry, findings) is { } refusal)
        {
            FailUnchecked(refusal, findings);
        }
        else if (!findings.CaseHasFailed)
        {
            findings.Setting = "";
            elsewhere?.Compare(check, findings);
        }
    }

    private static void FailUnchecked(InputException refusal, Findings findings)
    {
        findings.Setting = "";
        findings.Fail(
            "not checked",
            $"{refusal.Problems[0].Message} Give it options, a frame or a design that suit it in {CheckCase.FileName}"
        );
    }
}
