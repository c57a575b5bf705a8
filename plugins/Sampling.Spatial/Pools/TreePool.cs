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

    // From about here a tree outgrows the cache, and searching ahead to load it repays the double work.
    private const int LeastUncached = 1 << 19;
    private TreeCursor _cursor;
    private int[] _slots;
    private ReachSearch? _search;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreePool(PoolSource source, int? size, BoxTree tree, int[] slots)
        : base(source, size, HugePages.Cleared<double>(tree.Leaves * BoxTree.LeafSize))
    {
        (_cursor, _slots) = (new(tree), slots);
        var (values, probabilities) = (source.Prescription.Values, Probabilities);
        var units = tree.Ids;
        for (var slot = 0; slot < units.Length; slot++)
        {
            probabilities[slot] = values[units[slot]];
        }
    }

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
    public override int SlotOf(int unit) =>
        _slots[unit] is >= 0 and var slot && ((_cursor.Present(slot >> 4) >> (slot & 15)) & 1) != 0 ? slot : -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int UnitAt(int slot) => _cursor.Tree.Ids[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Span<Candidate> Nearest(int slot, int count, double bound = double.MaxValue)
    {
        var shortlist = Shortlist;
        _cursor.MoveTo(slot);
        shortlist.Start(count, bound);
        shortlist.Search(_cursor);
        return shortlist.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expect(ReadOnlySpan<int> units)
    {
        Span<int> slots = stackalloc int[units.Length];
        for (var k = 0; k < slots.Length; k++)
        {
            slots[k] = _slots[units[k]];
        }

        // No branch depends on these reads, so they overlap. A slot of −1 reads the first leaf, and is not counted.
        var count = 0;
        foreach (var slot in slots)
        {
            slots[count] = slot;
            count += (int)(_cursor.Present((slot & ~(slot >> 31)) >> 4) >> (slot & 15)) & (~slot >>> 31);
        }

        foreach (var slot in slots[..count])
        {
            _cursor.Prefetch(slot >> 4);
            Cache.Prefetch(Probabilities.AsSpan(slot & ~15, BoxTree.LeafSize));
        }

        if (Probabilities.Length > LeastUncached)
        {
            _search?.Expect(slots[..count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Compact()
    {
        if (Count <= _cursor.Tree.Count / 4 && Count >= LeastRebuilt)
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
        var probabilities = Probabilities;
        var probability = probabilities[slot];
        Set(slot, selected ? 1 : 0);
        var search = _search ??= new(_cursor, probabilities);
        var (reach, level) = search.Find(slot, probability);
        var move = new Move(
            Vector256.Create(reach),
            Vector256.Create(level),
            Vector256.Create((selected ? 1 : 0) - probability)
        );
        var around = search.Gathered;
        var leaves = around.Leaves;
        for (var i = 0; i < leaves.Length; i++)
        {
            ref double values = ref probabilities[leaves[i] << 4],
                keys = ref around.Keys(i),
                bounds = ref around.Bounds(i);
            var open =
                move.Apply(ref values, ref keys, ref bounds, 0)
                | move.Apply(ref values, ref keys, ref bounds, 4)
                | move.Apply(ref values, ref keys, ref bounds, 8)
                | move.Apply(ref values, ref keys, ref bounds, 12);
            for (var decided = _cursor.Present(leaves[i]) & ~open; decided != 0; decided &= decided - 1)
            {
                var at = (leaves[i] << 4) + BitOperations.TrailingZeroCount(decided);
                Set(at, probabilities[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Release(int slot) => _cursor.Remove(slot >> 4, 1u << (slot & 15));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rebuild()
    {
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
        var after = HugePages.Cleared<double>(tree.Leaves * BoxTree.LeafSize);
        for (var slot = 0; slot < units.Length; slot++)
        {
            after[slot] = before[_slots[units[slot]]];
        }

        // The first tree's slots belong to every draw.
        _slots = SlotsOf(
            tree,
            old.Count == Source.Prescription.Open.Length ? HugePages.Uninitialised<int>(_slots.Length) : _slots
        );
        (_cursor, Probabilities, _search) = (new(tree), after, null);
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
