using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sampling.Numerics.Neighbours;

/// <summary>A candidate of a search. Candidates sort by key and then by index.</summary>
/// <param name="Key">The distance, or anything that grows with it.</param>
/// <param name="Index">The slot or unit.</param>
[Experimental(Kernels.DiagnosticId)]
public readonly record struct Candidate(double Key, int Index)
{
    /// <summary>Sorts candidates, nearest first.</summary>
    /// <remarks>
    /// Shell's sort, since the library's generic one cannot be compiled ahead of time for this type and lists are
    /// short.
    /// </remarks>
    public static void Sort(Span<Candidate> candidates)
    {
        var gap = 1;
        while (gap < candidates.Length / 9)
        {
            gap = (3 * gap) + 1;
        }

        for (; gap > 0; gap /= 3)
        {
            for (var i = gap; i < candidates.Length; i++)
            {
                var (next, at) = (candidates[i], i);
                for (
                    ;
                    at >= gap
                        && (
                            candidates[at - gap].Key > next.Key
                            || (candidates[at - gap].Key == next.Key && candidates[at - gap].Index > next.Index)
                        );
                    at -= gap
                )
                {
                    candidates[at] = candidates[at - gap];
                }

                candidates[at] = next;
            }
        }
    }
}

/// <summary>
/// Keeps the nearest few of the candidates that it is offered, with all that tie with the last. Not thread-safe.
/// </summary>
[Experimental(Kernels.DiagnosticId)]
public sealed class Shortlist
{
    private const int MostUnheaped = 12;
    private readonly double[] _least = new double[MostUnheaped];
    private PriorityQueue<int, double>? _heap;
    private Candidate[] _kept = new Candidate[32];
    private int _count,
        _wanted;
    private double _bound,
        _slack;

    /// <summary>Starts a new search.</summary>
    /// <param name="count">How many candidates are wanted; <see cref="int.MaxValue"/> for all.</param>
    /// <param name="bound">The greatest key that is wanted.</param>
    /// <param name="tolerance">The relative difference up to which keys tie.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int count, double bound = double.MaxValue, double tolerance = 0)
    {
        (_count, _wanted, _bound, _slack) = (
            0,
            count,
            count > 0 ? double.MinNative(bound, double.MaxValue) : -1,
            1 + tolerance
        );
        for (var i = 0; i < Math.Min(count, MostUnheaped); i++)
        {
            _least[i] = double.PositiveInfinity;
        }

        if (count > MostUnheaped)
        {
            (_heap ??= new()).Clear();
        }
    }

    /// <summary>Offers one candidate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(double key, int index)
    {
        if (key > _bound)
        {
            return;
        }

        Keep(key, index);
        if (_wanted <= MostUnheaped)
        {
            // An insertion sort without branches.
            var last = key;
            foreach (ref var least in _least.AsSpan(0, _wanted))
            {
                last = double.MinNative(least, key);
                key = double.MaxNative(least, key);
                least = last;
            }

            _bound = double.MinNative(_bound, last * _slack);
        }
        else if (_wanted != int.MaxValue)
        {
            Heap(key);
        }
    }

    /// <summary>
    /// Offers the slots that are present in a tree, but for the cursor's own, with squared distances as keys.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Search(TreeCursor cursor)
    {
        if (_wanted == 1)
        {
            var visitor = new NearestVisitor(this, cursor);
            cursor.Walk(ref visitor);
        }
        else
        {
            var visitor = new OfferingVisitor(this, cursor);
            cursor.Walk(ref visitor);
        }
    }

    /// <summary>The candidates that made the list, in no set order. They are valid until the next search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Candidate> Finish()
    {
        var (kept, count) = (_kept, 0);
        foreach (var candidate in kept.AsSpan(0, _count))
        {
            kept[count] = candidate;
            count += candidate.Key <= _bound ? 1 : 0;
        }

        return kept.AsSpan(0, _count = count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(double key, int index)
    {
        if (_count == _kept.Length)
        {
            Array.Resize(ref _kept, 2 * _count);
        }

        _kept[_count++] = new(key, index);
    }

    private void Heap(double key)
    {
        _heap!.Enqueue(0, -key);
        if (_heap.Count > _wanted)
        {
            _heap.Dequeue();
        }

        if (_heap.Count == _wanted && _heap.TryPeek(out _, out var furthest))
        {
            _bound = Math.Min(_bound, -furthest * _slack);
        }
    }

    [InlineArray(BoxTree.LeafSize)]
    private struct LeafKeys
    {
        private double _first;
    }

    private struct NearestVisitor(Shortlist list, TreeCursor cursor) : ILeafVisitor
    {
        private LeafKeys _keys;

        public readonly double Bound => list._bound;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int leaf)
        {
            var squares = cursor.SquaredDistances(leaf);
            var others = cursor.Others(leaf);
            squares.CopyTo(_keys);
            list._bound = double.MinNative(list._bound, squares.Least(others) * list._slack);
            for (var near = squares.AtMost(list._bound) & others; near != 0; near &= near - 1)
            {
                var lane = BitOperations.TrailingZeroCount(near) & 15;
                list.Keep(_keys[lane], (leaf << 4) + lane);
            }
        }
    }

    private struct OfferingVisitor(Shortlist list, TreeCursor cursor) : ILeafVisitor
    {
        private LeafKeys _keys;

        public readonly double Bound => list._bound;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int leaf)
        {
            var squares = cursor.SquaredDistances(leaf);
            squares.CopyTo(_keys);
            for (var near = squares.AtMost(list._bound) & cursor.Others(leaf); near != 0; near &= near - 1)
            {
                var lane = BitOperations.TrailingZeroCount(near) & 15;
                list.Offer(_keys[lane], (leaf << 4) + lane);
            }
        }
    }
}
