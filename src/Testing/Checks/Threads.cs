namespace Sampling.Testing;

internal static class Threads
{
    private const int Count = 4;

    /// <summary>
    /// Does the jobs from several threads at once, and gives the first whose result differs from a lone thread's, or
    /// null.
    /// </summary>
    public static string? Disagreement<T>(int jobs, Func<int, T> job, Func<T, T, bool> same)
    {
        var alone = Enumerable.Range(0, jobs).Select(job).ToList();
        using var start = new Barrier(Count);
        var workers = Enumerable
            .Range(0, Count)
            .Select(worker =>
                Task.Factory.StartNew(
                    () =>
                    {
                        start.SignalAndWait();

                        // Long enough for the threads to overlap, even on a busy machine with one core.
                        var until = Environment.TickCount64 + 60;
                        var agreed = true;
                        for (var step = 0; agreed && (step < jobs / Count || Environment.TickCount64 < until); step++)
                        {
                            var index = (step + (worker * jobs / Count)) % jobs;
                            agreed = same(job(index), alone[index]);
                        }

                        return agreed;
                    },
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
            .ToArray();
        return Task.WhenAll(workers).GetAwaiter().GetResult().Contains(false)
            ? "its results change when several threads use it at once. Keep no state between calls"
            : null;
    }
}
