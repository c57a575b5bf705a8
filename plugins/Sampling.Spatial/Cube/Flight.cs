using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>
/// Moves probabilities at random along directions that keep the balancing equations (Deville and Tillé 2004).
/// </summary>
/// <remarks>
/// It holds at most one unit for each equation, with independent coefficients (Chauvet and Tillé 2006). A unit whose
/// coefficients depend on theirs gives a direction, and a step along it decides at least one of them all.
/// </remarks>
internal sealed class Flight(BalancingEquations equations, UnitPool pool, RandomSource random)
{
    private const double Negligible = 1e-10,
        SmallPivot = 1e-4;
    private const int LookAhead = 4,
        MostExchanges = 64;
    private readonly Basis _basis = new(equations.Count);
    private readonly Stack<int> _waiting = new();

    // By row: the unit held, its probability and its first coefficient. A vacant row has the coefficient 0, so it never
    // moves.
    private readonly int[] _slots = new int[equations.Count];
    private readonly Vector256<double>[] _held = new Vector256<double>[(equations.Count + 3) / 4],
        _shrinks = new Vector256<double>[(equations.Count + 3) / 4];
    private int _kept,
        _count,
        _exchanges;

    public SlotCoefficients Coefficients { get; } = new(equations, pool);

    private Span<double> Held => MemoryMarshal.Cast<Vector256<double>, double>(_held.AsSpan());

    private Span<double> Shrinks => MemoryMarshal.Cast<Vector256<double>, double>(_shrinks.AsSpan());

    /// <summary>
    /// Decides the given slots: flies through them in order, then lands by giving up equations from the last to the
    /// first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<int> slots)
    {
        Clear(equations.Count);
        for (var next = 0; pool.IsOpen; )
        {
            if (_waiting.TryPop(out var slot))
            {
                Enter(slot);
            }
            else if (next < slots.Length)
            {
                var coming = slots[Math.Min(next + LookAhead, slots.Length - 1)];
                Cache.Prefetch(Coefficients[coming]);
                Cache.Prefetch(in pool.Probabilities[coming]);
                Enter(slots[next++]);
            }
            else
            {
                Restart(_kept - 1);
            }
        }
    }

    /// <summary>Takes one step among one more slot than there are equations.</summary>
    /// <param name="slots">The slots.</param>
    /// <param name="upcoming">Those that the next step is likely to take, whose coefficients are loaded meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepAmong(ReadOnlySpan<int> slots, ReadOnlySpan<Candidate> upcoming)
    {
        Clear(equations.Count);
        foreach (var slot in slots)
        {
            if (!upcoming.IsEmpty)
            {
                Cache.Prefetch(Coefficients[upcoming[0].Index]);
                upcoming = upcoming[1..];
            }

            var coefficients = Coefficients[slot];
            if (!TryHold(slot, coefficients))
            {
                pool.Set(slot, Step(pool.Probabilities[slot], coefficients[0]));
                for (var row = 0; row < _kept; row++)
                {
                    if (Shrinks[row] > 0)
                    {
                        pool.Set(_slots[row], Held[row]);
                    }
                }

                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int slot)
    {
        var coefficients = Coefficients[slot];
        if (TryHold(slot, coefficients))
        {
            return;
        }

        pool.Set(slot, Step(pool.Probabilities[slot], coefficients[0]));
        var (freed, greatest) = (-1, Vector256<double>.One);
        for (var part = 0; part < _held.Length; part++)
        {
            greatest = Vector256.MaxNative(greatest, Vector256.Abs(_basis.Reduced[part]));
            var decided =
                Lanes.AtMost(_held[part], Vector256.Create(Prescription.Settled))
                | Lanes.AtMost(Vector256.Create(1 - Prescription.Settled), _held[part]);
            for (; decided != 0; decided &= decided - 1, _count--)
            {
                freed = (4 * part) + BitOperations.TrailingZeroCount(decided);
                pool.Set(_slots[freed], Held[freed]);
                (Held[freed], Shrinks[freed]) = (0.5, 0);
            }
        }

        // Rounding error grows with each exchange, most with a small pivot, and would blur the test of whether a vacant
        // row is zero.
        var open = pool.Probabilities[slot] > 0;
        if (
            open
            && freed >= 0
            && _count == _kept - 1
            && _exchanges++ < MostExchanges
            && Math.Abs(Reduced(freed)) > SmallPivot * -Lanes.Least(-greatest)
        )
        {
            Hold(freed, slot, coefficients[0]);
        }
        else if (open || freed >= 0)
        {
            if (open)
            {
                _waiting.Push(slot);
            }

            Restart(_kept);
        }
    }

    // Takes in a unit whose coefficients are independent of those held, on the vacant row where they are greatest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryHold(int slot, ReadOnlySpan<double> coefficients)
    {
        _basis.Reduce(coefficients);
        if (_count == _kept)
        {
            return false;
        }

        var greatest = Vector256<double>.Zero;
        var reduced = _basis.Reduced;
        var (shrinks, rows) = (_shrinks, Vector256<long>.Indices);
        for (var part = 0; part < shrinks.Length; part++, rows += Vector256.Create(4L))
        {
            // The row rides in the low bits of the magnitude, so the search has no branch.
            var size = Vector256.Abs(reduced[part]) & Vector256.Equals(shrinks[part], Vector256<double>.Zero);
            greatest = Vector256.MaxNative(greatest, ((size.AsInt64() & Vector256.Create(~0xFFL)) | rows).AsDouble());
        }

        var best = -Lanes.Least(-greatest);
        if (best > Negligible)
        {
            Hold((int)BitConverter.DoubleToInt64Bits(best) & 0xFF, slot, coefficients[0]);
        }

        return best > Negligible;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hold(int row, int slot, double shrink)
    {
        _basis.Pivot(row);
        var lane = Vector256.Equals(Vector256<long>.Indices, Vector256.Create((long)(row & 3))).AsDouble();
        _held[row >> 2] = Vector256.ConditionalSelect(
            lane,
            Vector256.Create(pool.Probabilities[slot]),
            _held[row >> 2]
        );
        _shrinks[row >> 2] = Vector256.ConditionalSelect(lane, Vector256.Create(shrink), _shrinks[row >> 2]);
        _slots[row] = slot;
        _count++;
    }

    // Goes as far as it can one way or the other, with the chances that keep every expectation. Gives the new unit's
    // probability.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step(double probability, double shrink)
    {
        Vector256<double> forward = Vector256.Create((1 - probability) / shrink),
            back = Vector256.Create(probability / shrink);
        var reduced = _basis.Reduced;
        for (var part = 0; part < _held.Length; part++)
        {
            var perFall = Vector256<double>.One / (reduced[part] * _shrinks[part]);
            Vector256<double> toZero = _held[part] * perFall,
                toOne = (_held[part] - Vector256<double>.One) * perFall;
            forward = Vector256.MinNative(forward, Vector256.MaxNative(toZero, toOne));
            back = Vector256.MinNative(back, -Vector256.MinNative(toZero, toOne));
        }

        double ahead = Lanes.Least(forward),
            behind = Lanes.Least(back);
        var length = random.NextDouble() * (ahead + behind) < behind ? ahead : -behind;
        for (var part = 0; part < _held.Length; part++)
        {
            _held[part] -= reduced[part] * _shrinks[part] * length;
        }

        return probability + (shrink * length);
    }

    private double Reduced(int row) => _basis.Reduced[row >> 2][row & 3];

    // Puts the held units back in the queue, with their current probabilities.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restart(int kept)
    {
        for (var row = 0; row < _kept; row++)
        {
            if (Shrinks[row] > 0)
            {
                pool.Set(_slots[row], Held[row]);
                _waiting.Push(_slots[row]);
            }
        }

        Clear(kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Clear(int kept)
    {
        (_kept, _count, _exchanges) = (kept, 0, 0);
        _basis.Clear(kept);
        for (var part = 0; part < _held.Length; part++)
        {
            (_held[part], _shrinks[part]) = (Vector256.Create(0.5), Vector256<double>.Zero);
        }
    }
}
