using System.Diagnostics;

namespace Sampling.Host.Comparison;

/// <summary>What is known of a shard that has no result yet, and whether it is time to submit it.</summary>
/// <param name="task">Its number, from 1.</param>
/// <param name="log">The log that all its tries add to.</param>
internal sealed class SlurmShard(int task, string log)
{
    // A job may be missing from the queue for a moment after its submission.
    private const int PollsBeforeLost = 3;

    private readonly Stopwatch _sinceLeaving = new();
    private int _absences;
    private int _earlierLines;

    public int Task => task;

    public int Submissions { get; private set; }

    public static bool TellsOfError(string line) => line.Contains("error:", StringComparison.OrdinalIgnoreCase);

    public void Submit()
    {
        Submissions++;
        _earlierLines = Lines().Length;
        Observe(isQueued: true);
    }

    public void Observe(bool isQueued)
    {
        _absences = isQueued ? 0 : _absences + 1;
        if (_absences == 1)
        {
            _sinceLeaving.Restart();
        }
    }

    /// <summary>Whether it was never submitted, or is lost.</summary>
    /// <param name="fileWait">How long its result may take to appear, unless its log says that there is none.</param>
    public bool IsDue(TimeSpan fileWait)
    {
        if (Submissions == 0)
        {
            return _absences > 0;
        }

        return _absences >= PollsBeforeLost
            && (_sinceLeaving.Elapsed >= fileWait || Lines().Skip(_earlierLines).Any(TellsOfError));
    }

    private string[] Lines()
    {
        try
        {
            return File.Exists(log) ? File.ReadAllLines(log) : [];
        }
        catch (IOException)
        {
            return [];
        }
    }
}
