using System.Numerics;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>
/// The keys and upper bounds of every slot in the leaves around one unit, laid out for passes by vector.
/// </summary>
internal sealed class GatheredLeaves(TreeCursor cursor, AlignedDoubles probabilities)
{
    public const int Stride = 2 * BoxTree.LeafSize;
    private int[] _leaves = new int[64];
    private AlignedDoubles _values = new(64 * Stride);
    private int[] _reached = new int[64 + 4];
    private int _count;
    private int _reachedCount;

    public ReadOnlySpan<int> Leaves => _leaves.AsSpan(0, _count);

    /// <summary>The indexes of the leaves that had an undecided unit up to the last upper limit.</summary>
    public ReadOnlySpan<int> Reached => _reached.AsSpan(0, _reachedCount);

    /// <summary>For each leaf in turn, its keys and then its bounds.</summary>
    public Span<double> Values => _values.AsSpan();

    /// <summary>Starts loading what <see cref="Add"/> will read of some leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ReadOnlySpan<int> leaves)
    {
        var reader = cursor.Leaves;
        var current = probabilities.AsSpan();
        foreach (var leaf in leaves)
        {
            reader.Prefetch(leaf);
            Cache.PrefetchSixteen(ref current[leaf << 4]);
        }
    }

    public void Clear() => _count = 0;

    /// <summary>Appends leaves, and gives the sum of their bounds up to a key.</summary>
    /// <param name="leaves">The leaves.</param>
    /// <param name="bounds">The bounds of the unit being decided.</param>
    /// <param name="limit">The key.</param>
    /// <param name="coming">
    /// Leaves of later searches. One is loaded beside each of these, since the processor can wait for only a few at once.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(ReadOnlySpan<int> leaves, WeightBounds bounds, double limit, ReadOnlySpan<int> coming)
    {
        if (_count + leaves.Length > _leaves.Length)
        {
            Widen(2 * (_count + leaves.Length));
        }

        leaves.CopyTo(_leaves.AsSpan(_count));
        var values = _values.AsSpan(_count * Stride, leaves.Length * Stride);
        _count += leaves.Length;
        var reader = cursor.Leaves;
        var current = probabilities.AsSpan();
        var (perFall, perRise) = (Vector256.Create(bounds.PerFall), Vector256.Create(bounds.PerRise));
        var (sum, most) = (Vector256<double>.Zero, Vector256.Create(limit));
        for (var i = 0; i < leaves.Length; i++)
        {
            if (i < coming.Length)
            {
                reader.Prefetch(coming[i]);
                Cache.PrefetchSixteen(ref current[coming[i] << 4]);
            }

            var keys = reader.SquaredDistances(leaves[i]);
            ref double from = ref current[leaves[i] << 4],
                to = ref values[i * Stride];
            sum +=
                Store(keys.A, ref from, ref to, 0, perFall, perRise, most)
                + Store(keys.B, ref from, ref to, 4, perFall, perRise, most)
                + (
                    Store(keys.C, ref from, ref to, 8, perFall, perRise, most)
                    + Store(keys.D, ref from, ref to, 12, perFall, perRise, most)
                );
        }

        Prefetch(coming[Math.Min(leaves.Length, coming.Length)..]);
        foreach (var leaf in leaves)
        {
            Cache.Prefetch(in cursor.Presence[leaf]);
        }

        return Lanes.Sum(sum);
    }

    /// <summary>The sum of the bounds up to a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumUpTo(double limit)
    {
        Vector256<double> sum = default,
            most = Vector256.Create(limit);
        var all = _values.AsSpan(0, _count * Stride);
        for (var at = 0; at < all.Length; at += Stride)
        {
            ref var values = ref all[at];
            sum +=
                Within(ref values, 0, most)
                + Within(ref values, 4, most)
                + (Within(ref values, 8, most) + Within(ref values, 12, most));
        }

        return Lanes.Sum(sum);
    }

    /// <summary>Copies out the undecided units with keys above one limit and up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyBetween(double low, double high, Bracket bracket)
    {
        bracket.Start(_count * BoxTree.LeafSize);
        _reachedCount = 0;
        var values = _values.AsSpan();
        var leaves = Leaves;
        var present = cursor.Presence;
        for (var i = 0; i < leaves.Length; i += 4)
        {
            // Four leaves to a word, since most leaves have no such unit and a loop for each would be mispredicted.
            var (within, inside) = (0UL, 0UL);
            for (var j = Math.Min(i + 4, leaves.Length) - 1; j >= i; j--)
            {
                var keys = LeafValues.From(in values[j * Stride]);
                within = (within << 16) | (keys.AtMost(high) & present[leaves[j]]);
                inside = (inside << 16) | keys.AtMost(low);
            }

            NoteReached(i, within);
            for (var between = within & ~inside; between != 0; between &= between - 1)
            {
                var bit = BitOperations.TrailingZeroCount(between);
                var at = ((i + (bit >> 4)) * Stride) + (bit & 15);
                bracket.Add(values[at], values[at + BoxTree.LeafSize]);
            }
        }
    }

    /// <summary>Counts every leaf as reached, for weights that have no limit.</summary>
    public void ReachAll()
    {
        for (_reachedCount = 0; _reachedCount < _count; _reachedCount++)
        {
            _reached[_reachedCount] = _reachedCount;
        }
    }

    private void Widen(int capacity)
    {
        var wider = new AlignedDoubles(capacity * Stride);
        _values.AsSpan().CopyTo(wider.AsSpan());
        _values = wider;
        _reached = new int[capacity + 4];
        Array.Resize(ref _leaves, capacity);
    }

    // Each of four leaves is written, and kept if any of its 16 bits is set.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteReached(int first, ulong slots)
    {
        var (reached, count) = (_reached, _reachedCount);
        reached[count] = first;
        count += (ushort)slots != 0 ? 1 : 0;
        reached[count] = first + 1;
        count += (ushort)(slots >> 16) != 0 ? 1 : 0;
        reached[count] = first + 2;
        count += (ushort)(slots >> 32) != 0 ? 1 : 0;
        reached[count] = first + 3;
        _reachedCount = count + (slots >> 48 != 0 ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Store(
        Vector256<double> keys,
        ref double from,
        ref double to,
        nuint at,
        Vector256<double> perFall,
        Vector256<double> perRise,
        Vector256<double> most
    )
    {
        var upper = WeightBounds.Upper(Vector256.LoadUnsafe(ref from, at), perFall, perRise);
        keys.StoreUnsafe(ref to, at);
        upper.StoreUnsafe(ref to, at + BoxTree.LeafSize);
        return Vector256.LessThanOrEqual(keys, most) & upper;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Within(ref double values, nuint at, Vector256<double> most) =>
        Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref values, at), most)
        & Vector256.LoadUnsafe(ref values, at + BoxTree.LeafSize);
}
