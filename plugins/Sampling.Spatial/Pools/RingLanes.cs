using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Four draws with maximal weights in frame order, one in each lane of a vector.</summary>
/// <remarks>
/// One draw waits on its divisions and mispredicted branches. Draws in frame order visit the same units and rings, so
/// four share those waits. Each lane does the arithmetic of <see cref="RingPool"/>, and so draws the same sample.
/// </remarks>
internal sealed class RingLanes(Prescription prescription, int? size, RingTable table)
{
    public const int Width = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ReadOnlySpan<RandomSource> random, Span<Sample> samples)
    {
        var units = prescription.Values.Length;
        var rented = ArrayPool<double>.Shared.Rent(2 * Width * units);
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(rented.AsSpan());
        Span<Vector256<double>> probabilities = vectors[..units],
            bounds = vectors.Slice(units, units);
        probabilities.Clear();
        foreach (var unit in prescription.Open)
        {
            probabilities[unit] = Vector256.Create(prescription.Values[unit]);
        }

        // A bit for each lane that has selected the unit.
        var chosen = default(Lanes);
        Vector256<double> zero = default,
            one = Vector256<double>.One,
            undecided = Vector256.Create((double)prescription.Open.Length),
            selected = Vector256.Create((double)prescription.Certain.Length);
        foreach (var unit in prescription.Open)
        {
            var open = Vector256.GreaterThan(undecided, zero);
            if (size is { } n)
            {
                open &=
                    Vector256.LessThan(selected, Vector256.Create((double)n))
                    & Vector256.GreaterThan(selected + undecided, Vector256.Create((double)n));
            }

            var numbers = Vector256.Create(
                random[0].NextDouble(),
                random[1].NextDouble(),
                random[2].NextDouble(),
                random[3].NextDouble()
            );
            var sharing = open & Vector256.GreaterThan(probabilities[unit], zero);
            var own = Vector256.ConditionalSelect(sharing, probabilities[unit], Vector256.Create(0.5));
            var taken = sharing & Vector256.LessThan(numbers, own);
            Vector256<double> perFall = one / (one - own),
                perRise = one / own,
                surprise = (taken & one) - own,
                sum = default;
            probabilities[unit] = Vector256.AndNot(probabilities[unit], sharing);
            (undecided, selected) = (undecided - (sharing & one), selected + (taken & one));
            chosen[unit] |= (byte)taken.ExtractMostSignificantBits();

            var row = table.Rows[unit];
            for (
                var start = 0;
                start < row.Length && sharing.ExtractMostSignificantBits() != 0;
                start = row[start].RingEnd
            )
            {
                var ring = row.AsSpan(start..row[start].RingEnd);
                var rest = one - sum;
                for (var k = 0; k < ring.Length; k++)
                {
                    sum += bounds[k] = WeightBounds.Upper(probabilities[ring[k].Unit], perFall, perRise);
                }

                var goesOn =
                    start + ring.Length < row.Length
                        ? Vector256.LessThan(sum, Vector256.Create(MaximalShare.Full))
                        : zero;
                var level =
                    ring.Length > 2
                        ? Level(bounds[..ring.Length], rest)
                        : Vector256.MaxNative(
                            rest * 0.5,
                            rest - Vector256.MinNative(bounds[0], ring.Length > 1 ? bounds[1] : zero)
                        );
                level = Vector256.ConditionalSelect(goesOn, one, level) & sharing;
                for (var k = 0; k < ring.Length; k++)
                {
                    ref var probability = ref probabilities[ring[k].Unit];
                    var after = probability - (surprise * Vector256.MinNative(bounds[k], level));
                    var high = Vector256.GreaterThanOrEqual(after, Vector256.Create(1 - Prescription.Settled));
                    var settled = high | Vector256.LessThanOrEqual(after, Vector256.Create(Prescription.Settled));
                    (undecided, selected) = (
                        undecided - (settled & Vector256.GreaterThan(probability, zero) & one),
                        selected + (high & one)
                    );
                    chosen[ring[k].Unit] |= (byte)high.ExtractMostSignificantBits();
                    probability = Vector256.AndNot(after, settled);
                }

                sharing &= goesOn;
            }
        }

        for (var lane = 0; lane < Width; lane++)
        {
            samples[lane] = Finish(
                lane,
                ((ReadOnlySpan<byte>)chosen)[..units],
                MemoryMarshal.Cast<Vector256<double>, double>(probabilities),
                (size ?? 0) - (int)selected[lane]
            );
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary><see cref="MaximalShare.Level"/> in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Level(ReadOnlySpan<Vector256<double>> bounds, Vector256<double> weight)
    {
        Vector256<double> all = Vector256.Create((double)bounds.Length),
            level = weight / all,
            capped = default,
            rising = Vector256<double>.AllBitsSet;
        while (true)
        {
            Vector256<double> taken = default,
                count = default;
            foreach (var bound in bounds)
            {
                var below = Vector256.LessThan(bound, level);
                (taken, count) = (taken + (below & bound), count + (below & Vector256<double>.One));
            }

            rising &= Vector256.GreaterThan(count, capped) & Vector256.LessThan(count, all);
            if (rising.ExtractMostSignificantBits() == 0)
            {
                return level;
            }

            (level, capped) = (Vector256.ConditionalSelect(rising, (weight - taken) / (all - count), level), count);
        }
    }

    // As in UnitPool, a sample that is still short takes the units that are undecided.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample Finish(int lane, ReadOnlySpan<byte> chosen, ReadOnlySpan<double> probabilities, int lacking)
    {
        var buffer = default(Units);
        Span<int> units = buffer;
        prescription.Certain.AsSpan().CopyTo(units);
        var count = prescription.Certain.Length;
        for (var unit = 0; unit < chosen.Length; unit++)
        {
            units[count] = unit;
            count += (chosen[unit] >> lane) & 1;
            if (lacking > 0 && probabilities[(Width * unit) + lane] > 0)
            {
                (count, lacking) = (count + 1, lacking - 1);
            }
        }

        return new(units[..count]);
    }

    [InlineArray(RingTable.MostUnits)]
    private struct Lanes
    {
        private byte _first;
    }

    [InlineArray(RingTable.MostUnits + 1)]
    private struct Units
    {
        private int _first;
    }
}
