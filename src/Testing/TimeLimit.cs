namespace Sampling.Testing;

/// <summary>Runs checks on large frames, where a sound component that was meant for small ones may never end.</summary>
internal static class TimeLimit
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    /// <summary>Checks the first of the settings that the component takes. If none will do, the findings say so.</summary>
    /// <returns>Whether one was checked.</returns>
    public static bool Run(Findings findings, IEnumerable<Setting> settings, Action<Setting, Findings> checks)
    {
        string? obstacle = null;
        foreach (var setting in settings)
        {
            if (Obstacle(findings, setting, checks) is not { } found)
            {
                return true;
            }

            obstacle ??= $"{setting.Name}, {found}";
        }

        findings.Trust($"its results on {obstacle}");
        return false;
    }

    // A component that ignores the cancellation is left behind on a background thread, with findings of its own.
    private static string? Obstacle(Findings findings, Setting setting, Action<Setting, Findings> checks)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(findings.Cancellation);
        var own = new Findings(stop.Token) { Case = findings.Case, Setting = setting.Name };
        var work = Task.Factory.StartNew(
            () => own.Attempt(CaseChecks.Runs, () => checks(setting, own)),
            stop.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([work], (int)Limit.TotalMilliseconds, findings.Cancellation) < 0)
        {
            stop.Cancel();
            return Invariant($"which took over {Limit.TotalSeconds} s");
        }

        stop.Dispose();
        if (work.Exception?.GetBaseException() is OutOfMemoryException)
        {
            return "which took too much memory";
        }

        var refusal = work.GetAwaiter().GetResult();
        findings.Add(own);
        return refusal is null ? null : $"which it refused: {refusal.Problems[0].Message}";
    }
}
