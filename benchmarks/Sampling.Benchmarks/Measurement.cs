using System.Diagnostics;

namespace Sampling.Benchmarks;

/// <summary>What one process cost.</summary>
/// <param name="Seconds">The wall time: of the whole process, or of the part that it timed itself.</param>
/// <param name="PeakMegabytes">Its peak resident memory.</param>
/// <param name="Output">What it printed.</param>
internal sealed record Measurement(double Seconds, double PeakMegabytes, string Output)
{
    private const int PollMilliseconds = 20;

    /// <summary>Runs a process to its end.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static Measurement Of(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (!process.WaitForExit(PollMilliseconds))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new(seconds, peak / 1e6, output.Result)
            : throw new InvalidOperationException(
                $"{Path.GetFileName(start.FileName)} ended with code {process.ExitCode}: {error.Result}{output.Result}"
            );
    }

    /// <summary>The run with the median time, of some runs.</summary>
    public static T Median<T>(int runs, Func<T> run, Func<T, double> seconds) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(seconds).ElementAt(runs / 2);

    /// <summary>
    /// Runs two things by turns, and gives the pair whose ratio of times is the median. A machine whose speed drifts
    /// then favours neither.
    /// </summary>
    public static (TFirst First, TSecond Second) ByTurns<TFirst, TSecond>(
        int pairs,
        Func<TFirst> first,
        Func<TSecond> second,
        Func<TFirst, TSecond, double> ratio
    ) => Median(pairs, () => (first(), second()), pair => ratio(pair.Item1, pair.Item2));

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It ended between the wait and the question.
            return 0;
        }
    }
}
