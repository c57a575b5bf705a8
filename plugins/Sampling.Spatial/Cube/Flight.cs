using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Moves probabilities at random along directions that keep the balancing equations (Deville and Tillé 2004).</summary>
internal sealed class Flight(BalancingEquations equations, UnitPool pool, RandomSource random)
{
    private const double Negligible = 1e-11;
    private const int LookAhead = 4;

    // One row for each equation and one column for each unit of a step, padded to whole vectors.
    private readonly int _stride = (equations.Count + 4) & ~3;
    private readonly double[] _matrix = new double[equations.Count * ((equations.Count + 4) & ~3)];
    private readonly double[] _direction = new double[equations.Count + 1];

    /// <summary>Decides the given slots: flies through them in order, then lands by giving up equations from the last to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<int> slots)
    {
        var window = new int[equations.Count + 1];
        var (count, next, kept) = (0, 0, equations.Count);
        while (pool.IsOpen)
        {
            for (; count <= kept && next < slots.Length; next++)
            {
                window[count++] = slots[next];
                var coming = slots[Math.Min(next + LookAhead, slots.Length - 1)];
                Cache.Prefetch(equations[pool.UnitAt(coming)]);
                Cache.Prefetch(pool.Probabilities.AsSpan(coming, 1));
            }

            if (!TryStep(window.AsSpan(0, count), kept))
            {
                kept--;
                continue;
            }

            var open = 0;
            foreach (var slot in window.AsSpan(0, count))
            {
                window[open] = slot;
                open += pool.Probabilities[slot] > 0 ? 1 : 0;
            }

            count = open;
        }
    }

    /// <summary>Decides at least one of some slots and keeps the first equations, if they leave any freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStep(ReadOnlySpan<int> slots, int kept)
    {
        var (matrix, stride, probabilities) = (_matrix, _stride, pool.Probabilities);
        var direction = _direction.AsSpan();
        for (var column = 0; column < slots.Length; column++)
        {
            var coefficients = equations[pool.UnitAt(slots[column])];
            direction[column] = coefficients[0];
            for (var row = 0; row < kept; row++)
            {
                matrix[(row * stride) + column] = coefficients[row];
            }
        }

        var free = Eliminate(slots.Length, kept);
        if (free == slots.Length)
        {
            return false;
        }

        // The furthest that the probabilities can go each way before one of them reaches 0 or 1.
        double forward = double.PositiveInfinity, back = double.NegativeInfinity;
        for (var k = 0; k <= free; k++)
        {
            direction[k] *= k < free ? -matrix[(k * stride) + free] : 1;
            var (probability, perUnit) = (probabilities[slots[k]], 1 / direction[k]);
            double toOne = (1 - probability) * perUnit, toZero = -probability * perUnit;
            forward = double.MinNative(forward, double.MaxNative(toOne, toZero));
            back = double.MaxNative(back, double.MinNative(toOne, toZero));
        }

        var length = random.NextDouble() * (forward - back) < -back ? forward : back;
        for (var k = 0; k <= free; k++)
        {
            pool.Set(slots[k], probabilities[slots[k]] + (length * direction[k]));
        }

        return true;
    }

    /// <summary>Gauss–Jordan elimination with partial pivoting, as far as the first column that depends on those before it.</summary>
    /// <returns>That column, which then holds the combination; the number of columns if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Eliminate(int columns, int rows)
    {
        ref var matrix = ref _matrix[0];
        var (stride, end) = ((nuint)_stride, (nuint)(rows * _stride));
        var (column, diagonal) = ((nuint)0, (nuint)0);
        for (; column < (nuint)Math.Min(columns, rows); column++, diagonal += stride)
        {
            // The row's offset rides in the low bits of the magnitude, so the search has no branch.
            var best = 0L;
            for (var row = diagonal; row < end; row += stride)
            {
                var rank = (BitConverter.DoubleToInt64Bits(Unsafe.Add(ref matrix, row + column)) & 0x7FFF_FFFF_FFFF_0000) | (long)row;
                best += (rank - best) & ((best - rank) >> 63);
            }

            var pivot = (nuint)(best & 0xFFFF);
            if (BitConverter.Int64BitsToDouble(best) < Negligible)
            {
                break;
            }

            // The vector that holds the pivot column goes last, since the others read their multipliers from it.
            var scale = 1 / Unsafe.Add(ref matrix, pivot + column);
            for (var part = stride; part > (column & ~(nuint)3);)
            {
                part -= 4;
                var unit = Vector256.LoadUnsafe(ref matrix, pivot + part) * scale;
                for (nuint row = 0; row < end; row += stride)
                {
                    (Vector256.LoadUnsafe(ref matrix, row + part) - (unit * Unsafe.Add(ref matrix, row + column))).StoreUnsafe(ref matrix, row + part);
                }

                Vector256.LoadUnsafe(ref matrix, diagonal + part).StoreUnsafe(ref matrix, pivot + part);
                unit.StoreUnsafe(ref matrix, diagonal + part);
            }
        }

        return (int)column;
    }
}
