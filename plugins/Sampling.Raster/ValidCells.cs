using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sampling.Raster;

/// <summary>The cells that have data in some band, at a bit and a half for each cell. They count along the rows.</summary>
internal sealed class ValidCells
{
    private const long MostCells = 4_000_000_000;
    private readonly ulong[] _bits;

    // The number of valid cells before each word.
    private readonly int[] _before;

    public ValidCells(RasterFile file)
    {
        var cells = (long)file.Grid.Width * file.Grid.Height;
        if (cells > MostCells)
        {
            throw new InputException(
                "the raster has over four billion cells, which is the limit. Crop it, or coarsen it."
            );
        }

        _bits = new ulong[(cells + 63) / 64];
        _before = new int[_bits.Length];
        using var rows = new MaskedRows(file);
        var valid = new bool[file.Grid.Width];
        for (var row = 0; row < file.Grid.Height; row++)
        {
            rows.FindValid(row, valid);
            Mark((long)row * file.Grid.Width, valid);
        }

        var count = 0L;
        for (var word = 0; word < _bits.Length; word++)
        {
            _before[word] = (int)count;
            count += BitOperations.PopCount(_bits[word]);
        }

        Count =
            count <= int.MaxValue
                ? (int)count
                : throw new InputException("the raster has too many valid cells. Crop it, or coarsen it.");
    }

    public int Count { get; }

    public bool Has(long cell) => (_bits[cell >> 6] >> (int)(cell & 63) & 1) != 0;

    /// <summary>The first valid cell after one, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long After(long cell)
    {
        var word = (cell + 1) >> 6;
        var rest = word < _bits.Length ? _bits[word] & (ulong.MaxValue << (int)((cell + 1) & 63)) : 0;
        while (rest == 0 && ++word < _bits.Length)
        {
            rest = _bits[word];
        }

        return rest == 0 ? -1 : (word << 6) + BitOperations.TrailingZeroCount(rest);
    }

    /// <summary>A cell's place among the valid ones, or −1.</summary>
    public int RankOf(long cell) =>
        cell >= 0 && Has(cell)
            ? _before[cell >> 6] + BitOperations.PopCount(_bits[cell >> 6] & ((1UL << (int)(cell & 63)) - 1))
            : -1;

    /// <summary>The valid cell at a place among them.</summary>
    public long WithRank(int rank)
    {
        var (low, high) = (0, _before.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) >>> 1;
            (low, high) = _before[middle] <= rank ? (middle, high) : (low, middle - 1);
        }

        var rest = _bits[low];
        for (var passed = _before[low]; passed < rank; passed++)
        {
            rest &= rest - 1;
        }

        return ((long)low << 6) + BitOperations.TrailingZeroCount(rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mark(long first, bool[] valid)
    {
        for (var column = 0; column < valid.Length; column++)
        {
            _bits[(first + column) >> 6] |= (valid[column] ? 1UL : 0) << (int)((first + column) & 63);
        }
    }
}
