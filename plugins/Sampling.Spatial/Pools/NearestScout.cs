using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Lists each point's nearest neighbours on another thread, again and again, while a draw removes points.</summary>
/// <remarks>
/// A draw jumps about the tree and waits for memory at each step. The scout sweeps it in order, which is several times
/// as quick. Points are only ever removed, so whatever it sees includes all that are present later: the first of a list
/// that are still present are then the nearest. A list ends before any tie, and the draw never waits for one, so no
/// result depends on the scout.
/// </remarks>
internal sealed class NearestScout
{
    // A smaller tree is done with before it has been swept, and the lists of a larger would take too much memory.
    private const int LeastPoints = 1 << 12;
    private const long MostEntries = 1 << 26;

    private readonly TreeCursor _draw;
    private readonly Surroundings _surroundings;
    private readonly int _wanted;

    // By slot: the number of the sweep that wrote the list, or 0 while it is being written; then its slots, and −1 after
    // the last. The first sweep makes the array, which spares the draw that time.
    private readonly int _stride;
    private int[] _lists = [];
    private int _sweeps;
    private Task _sweep = Task.CompletedTask;
    private volatile bool _isDismissed;

    private NearestScout(TreeCursor draw, int wanted, Surroundings surroundings)
    {
        (_draw, _wanted, _surroundings) = (draw, wanted, surroundings);
        _stride = 1 + surroundings.Length;
        KeepSweeping();
    }

    /// <summary>A scout that has started; null if the tree does not suit one.</summary>
    /// <param name="draw">The draw's cursor, of which it reads only which points are present.</param>
    /// <param name="wanted">How many neighbours a step needs.</param>
    public static NearestScout? Start(TreeCursor draw, int wanted)
    {
        var tree = draw.Tree;
        if (
            tree.Count < LeastPoints
            || tree.Dimensions > Surroundings.MostDimensions
            || wanted > NearestBatch.MostNeighbours
        )
        {
            return null;
        }

        // Half as many again allow for those that are removed before a list is used.
        var surroundings = new Surroundings(draw, wanted + ((wanted + 1) / 2));
        return (long)tree.Count * (1 + surroundings.Length) > MostEntries ? null : new(draw, wanted, surroundings);
    }

    /// <summary>Cuts short a sweep that is no longer of use.</summary>
    public void Dismiss() => _isDismissed = true;

    /// <summary>Starts loading the lists of some slots, and starts another sweep if the last has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(ReadOnlySpan<int> slots)
    {
        KeepSweeping();
        var lists = _lists;
        foreach (var slot in lists.Length == 0 ? [] : slots)
        {
            Cache.Prefetch(in lists[slot * _stride]);
            Cache.Prefetch(in lists[((slot + 1) * _stride) - 1]);
        }
    }

    /// <summary>Writes the nearest neighbours of a present slot if they are known, with their ranks as their keys.</summary>
    /// <param name="slot">The slot.</param>
    /// <param name="nearest">Room for a whole list, of which as many as a step needs are the answer.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNearest(int slot, Span<Candidate> nearest)
    {
        var lists = Volatile.Read(ref _lists);
        if (lists.Length == 0)
        {
            return false;
        }

        var list = lists.AsSpan(slot * _stride, _stride);
        var sweep = Volatile.Read(ref list[0]);
        var found = 0;
        for (var rank = 1; rank < list.Length; rank++)
        {
            var neighbour = _draw.IfPresent(Volatile.Read(ref list[rank]));
            nearest[found] = new(rank, neighbour);
            found += ~neighbour >>> 31;
        }

        return found >= _wanted && sweep != 0 && sweep == Volatile.Read(ref list[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepSweeping()
    {
        if (_sweep.IsCompleted)
        {
            _sweep.GetAwaiter().GetResult();
            _sweep = Task.Run(Sweep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep()
    {
        if (_lists.Length == 0)
        {
            Volatile.Write(ref _lists, HugePages.Cleared<int>(_draw.Tree.Count * _stride));
        }

        var (around, sweep) = (_surroundings, ++_sweeps);
        for (var leaf = 0; leaf < _draw.Tree.Leaves && !_isDismissed; leaf++)
        {
            var own = around.Gather(leaf);
            for (var first = 0; first < own; first += Vector256<double>.Count)
            {
                around.Rank(first);
                for (var lane = 0; lane < Math.Min(Vector256<double>.Count, own - first); lane++)
                {
                    Write(around.SlotOf(first + lane), lane, sweep);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(int slot, int lane, int sweep)
    {
        var list = _lists.AsSpan(slot * _stride, _stride);
        Volatile.Write(ref list[0], 0);
        for (var rank = 1; rank < list.Length; rank++)
        {
            Volatile.Write(ref list[rank], _surroundings.Neighbour(lane, rank));
        }

        Volatile.Write(ref list[0], sweep);
    }
}
