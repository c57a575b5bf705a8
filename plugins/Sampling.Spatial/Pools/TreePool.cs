using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>A pool whose slots are those of a box tree, so that neighbours' probabilities lie side by side.</summary>
/// <remarks>
/// Decided units stay in their slots with probability 0 until most are gone. Then the tree is built anew.
/// </remarks>
internal sealed class TreePool : NearPool
{
    private const int LeastRebuilt = 128;

    // From about here a tree outgrows the cache, and searching far ahead repays the guesses that go stale.
    private const int LeastUncached = 1 << 17;

    // Among fewer units, the steps of one batch would often take each other's neighbours.
    private const int LeastBatched = 1 << 10;

    // Whether a second thread may search ahead.
    private readonly bool _isHelped;

    // The number of neighbours that a scout looks for, or 0.
    private readonly int _scouted;
    private TreeCursor _cursor;
    private int[] _slots;
    private ReachSearch? _search;
    private NearestBatch? _batch;
    private NearestScout? _scout;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreePool(PoolSource source, int? size, BoxTree tree, int[] slots, bool isHelped, int rankedNeighbours)
        : base(source, size, new(tree.Leaves * BoxTree.LeafSize))
    {
        (_cursor, _slots) = (new(tree), slots);
        _isHelped = isHelped;
        _scouted = isHelped ? rankedNeighbours : 0;
        _scout = Scout(_cursor);
        var (values, probabilities) = (source.Prescription.Values, Probabilities);
        var units = tree.Ids;
        for (var slot = 0; slot < units.Length; slot++)
        {
            probabilities[slot] = values[units[slot]];
        }
    }

    public override bool IsSparse => Count <= _cursor.Tree.Count / 4 && Count >= LeastRebuilt;

    public override ReadOnlySpan<int> UnitsBySlot => _cursor.Tree.Ids;

    public override ReadOnlySpan<Candidate> Upcoming => _batch is null ? [] : _batch.Upcoming;

    /// <summary>Writes the slot of each unit of the frame, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] SlotsOf(BoxTree tree, int[] slots)
    {
        MemoryMarshal.AsBytes(slots.AsSpan()).Fill(byte.MaxValue);
        var units = tree.Ids;
        for (var slot = 0; slot < units.Length; slot++)
        {
            slots[units[slot]] = slot;
        }

        return slots;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int SlotOf(int unit) => _cursor.IfPresent(_slots[unit]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int IfUndecided(int slot) => _cursor.IfPresent(slot);

    // No branch or address depends on the reads of these two, so they overlap.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToSlots(Span<int> units)
    {
        foreach (ref var unit in units)
        {
            unit = _slots[unit & ~(unit >> 31)] | (unit >> 31);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MarkDecided(Span<int> slots)
    {
        foreach (ref var slot in slots)
        {
            slot = _cursor.IfPresent(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int UnitAt(int slot) => _cursor.Tree.Ids[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Span<Candidate> Nearest(int slot, int count, double bound = double.MaxValue)
    {
        var batch = count == _batch?.Count && bound == double.MaxValue ? _batch : null;
        if (batch is not null && batch.TryTake(slot, out var found))
        {
            return found;
        }

        var shortlist = Shortlist;
        _cursor.MoveTo(slot);
        shortlist.Start(count, bound);
        shortlist.Search(_cursor);
        found = shortlist.Finish();
        batch?.Searches.Learn(slot, found);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ExpectSearches(ReadOnlySpan<int> slots, int count)
    {
        if (Count >= LeastBatched && count <= NearestBatch.MostNeighbours)
        {
            _batch ??= new(_cursor, Probabilities, count, count == _scouted ? _scout : null);
            _batch.Search(slots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ExpectDecisions(ReadOnlySpan<int> order, int turn)
    {
        if (_search is not null && Probabilities.Length > LeastUncached)
        {
            _search.Queue(_isHelped).Refill(order, turn, this);
            return;
        }

        var coming = order[Math.Min(turn + TurnsPerLook, order.Length)..];
        coming = coming[..Math.Min(TurnsPerLook, coming.Length)];
        foreach (var slot in UndecidedSlots(coming, stackalloc int[TurnsPerLook]))
        {
            _cursor.PrefetchPoints(slot >> 4);
            _cursor.PrefetchBoxes(slot >> 4);
            Cache.PrefetchSixteen(ref Probabilities[slot & ~15]);
        }
    }

    /// <summary>Writes the slots of those of some units that are undecided, in order, and gives that part of the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> UndecidedSlots(ReadOnlySpan<int> units, Span<int> slots)
    {
        units.CopyTo(slots);
        ToSlots(slots[..units.Length]);
        return KeepUndecided(slots[..units.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Compact()
    {
        if (IsSparse)
        {
            Rebuild();
        }
    }

    public override double Reach(int slot)
    {
        var probability = Probabilities[slot];
        Probabilities[slot] = 0;
        var reach = (_search ??= new(_cursor, Probabilities)).Find(slot, probability).Reach;
        Probabilities[slot] = probability;
        return reach;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Decide(int slot, bool selected)
    {
        var probabilities = Probabilities.AsSpan();
        var probability = probabilities[slot];
        Set(slot, selected ? 1 : 0);
        var search = _search ??= new(_cursor, Probabilities);
        var (reach, level) = search.Find(slot, probability);
        var move = new Move(
            Vector256.Create(reach),
            Vector256.Create(level),
            Vector256.Create((selected ? 1 : 0) - probability)
        );
        var around = search.Gathered;
        var leaves = around.Leaves;
        var gathered = around.Values;
        var present = _cursor.Presence;
        foreach (var i in around.Reached)
        {
            ref double values = ref probabilities[leaves[i] << 4],
                keys = ref gathered[i * GatheredLeaves.Stride],
                bounds = ref Unsafe.Add(ref keys, BoxTree.LeafSize);
            var open =
                move.Apply(ref values, ref keys, ref bounds, 0)
                | move.Apply(ref values, ref keys, ref bounds, 4)
                | move.Apply(ref values, ref keys, ref bounds, 8)
                | move.Apply(ref values, ref keys, ref bounds, 12);
            for (var decided = present[leaves[i]] & ~open; decided != 0; decided &= decided - 1)
            {
                var at = (leaves[i] << 4) + BitOperations.TrailingZeroCount(decided);
                Set(at, probabilities[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Release(int slot) => _cursor.Remove(slot >> 4, 1u << (slot & 15));

    private NearestScout? Scout(TreeCursor cursor) => _scouted > 0 ? NearestScout.Start(cursor, _scouted) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rebuild()
    {
        _scout?.Dismiss();
        var (old, before) = (_cursor.Tree, Probabilities);
        var units = HugePages.Uninitialised<int>(Count);
        var axes = new double[old.Dimensions][];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = HugePages.Uninitialised<double>(Count);
        }

        for (int leaf = 0, count = 0; leaf < old.Leaves; leaf++)
        {
            for (var present = _cursor.Present(leaf); present != 0; present &= present - 1, count++)
            {
                var slot = (leaf << 4) + BitOperations.TrailingZeroCount(present);
                units[count] = old.Ids[slot];
                for (var axis = 0; axis < axes.Length; axis++)
                {
                    axes[axis][count] = old.Coordinate(slot, axis);
                }
            }
        }

        var tree = new BoxTree(axes, units, Source.Threads);
        var cursor = new TreeCursor(tree);
        _scout = Scout(cursor);
        var after = new AlignedDoubles(tree.Leaves * BoxTree.LeafSize);
        for (var slot = 0; slot < units.Length; slot++)
        {
            after[slot] = before[_slots[units[slot]]];
        }

        // The first tree's slots belong to every draw.
        _slots = SlotsOf(
            tree,
            old.Count == Source.Prescription.Open.Length ? HugePages.Uninitialised<int>(_slots.Length) : _slots
        );
        (_cursor, Probabilities, _search, _batch) = (cursor, after, null, null);
    }

    private readonly record struct Move(Vector256<double> Reach, Vector256<double> Level, Vector256<double> Surprise)
    {
        /// <summary>Updates four slots, and gives a bit for each that is still undecided.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Apply(ref double probabilities, ref double keys, ref double bounds, nuint at)
        {
            var key = Vector256.LoadUnsafe(ref keys, at);
            var bound = Vector256.LoadUnsafe(ref bounds, at);
            var weight = Vector256.ConditionalSelect(
                Vector256.LessThan(key, Reach),
                bound,
                Vector256.Equals(key, Reach) & Vector256.MinNative(bound, Level)
            );
            var moved = Vector256.LoadUnsafe(ref probabilities, at) - (Surprise * weight);
            moved.StoreUnsafe(ref probabilities, at);
            var open =
                Vector256.GreaterThan(moved, Vector256.Create(Prescription.Settled))
                & Vector256.LessThan(moved, Vector256.Create(1 - Prescription.Settled));
            return open.ExtractMostSignificantBits() << (int)at;
        }
    }
}
