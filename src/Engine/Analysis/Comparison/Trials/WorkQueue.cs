namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>
/// Hands out blocks, and the next trial to prepare only when none is waiting, so that few samplers are in memory at
/// once. Thread-safe.
/// </summary>
internal sealed class WorkQueue(int trials, Action<double>? progress)
{
    private readonly Queue<(int Trial, WorkBlock? Block)> _blocks = new();

    // Preparing a trial counts as one step, and each block as another.
    private readonly int[] _steps = [.. Enumerable.Repeat(1, trials)],
        _finished = new int[trials];
    private int _started,
        _prepared;
    private double _done;

    /// <summary>A block to run, a trial to prepare (with no block), or null when nothing is left.</summary>
    public (int Trial, WorkBlock? Block)? Take(CancellationToken cancellation)
    {
        lock (_blocks)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                if (_blocks.TryDequeue(out var next))
                {
                    return next;
                }

                if (_started < trials)
                {
                    return (_started++, null);
                }

                if (_prepared == trials)
                {
                    return null;
                }

                Monitor.Wait(_blocks);
            }
        }
    }

    /// <summary>Adds the blocks of a trial that has been prepared.</summary>
    public void Add(int trial, List<WorkBlock> blocks)
    {
        lock (_blocks)
        {
            blocks.ForEach(block => _blocks.Enqueue((trial, block)));
            _steps[trial] += blocks.Count;
            _prepared++;
            Monitor.PulseAll(_blocks);
        }
    }

    /// <summary>Counts one step as done, and says whether it was the trial's last.</summary>
    public bool Finish(int trial)
    {
        lock (_blocks)
        {
            _done += 1.0 / _steps[trial];
            progress?.Invoke(Math.Min(1, _done / trials));
            return ++_finished[trial] == _steps[trial];
        }
    }

    /// <summary>Makes waiting threads look at their cancellation.</summary>
    public void Wake()
    {
        lock (_blocks)
        {
            Monitor.PulseAll(_blocks);
        }
    }
}
