using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>
/// How near each unit of a small space is to each other, as a rank in one byte, so that a vector compares 32 units at
/// once.
/// </summary>
internal sealed class RankTable
{
    public const int MostUnits = 255;
    private const int Width = 32;
    private readonly Vector256<byte>[] _ranks;
    private readonly int _parts;

    private RankTable(Vector256<byte>[] ranks, int parts) => (_ranks, _parts) = (ranks, parts);

    /// <summary>
    /// The table of a space; null if some distance ties with two that do not tie with each other, which ranks cannot
    /// express.
    /// </summary>
    public static RankTable? Of(int count, Func<int, int, double> square, double tolerance)
    {
        var parts = (count + Width - 1) / Width;
        var table = new Vector256<byte>[count * parts];
        var ranks = MemoryMarshal.AsBytes(table.AsSpan());
        var sites = new Candidate[count];
        for (var unit = 0; unit < count; unit++)
        {
            for (var site = 0; site < count; site++)
            {
                sites[site] = new(square(unit, site), site);
            }

            Candidate.Sort(sites);
            for (int k = 0, rank = 0; k < count; k++)
            {
                if (k > 0 && sites[k].Key > sites[k - 1].Key * (1 + tolerance))
                {
                    rank = k;
                }
                else if (sites[k].Key > sites[rank].Key * (1 + tolerance))
                {
                    return null;
                }

                ranks[(sites[k].Index * parts * Width) + unit] = (byte)rank;
            }
        }

        return new(table, parts);
    }

    /// <summary>
    /// Adds each unit's probability to the nearest rows of a sample of at most 255, in the lane of the unit's index
    /// modulo 4.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Give(ReadOnlySpan<int> sample, ReadOnlySpan<double> probabilities, Span<double> received)
    {
        for (var part = 0; part < _parts; part++)
        {
            Vector256<byte> least = Vector256<byte>.AllBitsSet,
                ties = default;
            foreach (var site in sample)
            {
                least = Vector256.Min(least, _ranks[(site * _parts) + part]);
            }

            foreach (var site in sample)
            {
                ties -= Vector256.Equals(least, _ranks[(site * _parts) + part]);
            }

            var own = probabilities[(part * Width)..];
            var used = own.Length >= Width ? uint.MaxValue : (1u << own.Length) - 1;
            for (var row = 0; row < sample.Length; row++)
            {
                for (
                    var near =
                        Vector256.Equals(least, _ranks[(sample[row] * _parts) + part]).ExtractMostSignificantBits()
                        & used;
                    near != 0;
                    near &= near - 1
                )
                {
                    var unit = BitOperations.TrailingZeroCount(near) & (Width - 1);
                    received[(4 * row) + (unit & 3)] += own[unit] / ties[unit];
                }
            }
        }
    }
}
