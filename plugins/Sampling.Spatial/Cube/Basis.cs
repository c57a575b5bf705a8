using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>
/// The row operations that turn the coefficients of a few units into unit vectors, as in the revised simplex method.
/// </summary>
/// <remarks>
/// Exchanging one unit for another costs q² for q equations, where eliminating anew costs q³. Rows go in bands of
/// eight, which two vectors hold, so that up to eight equations need one pass over the columns.
/// </remarks>
internal sealed class Basis
{
    private const int Band = 8;
    private readonly int _equations;

    // The rows, rounded up to whole bands.
    private readonly int _height;

    // By column.
    private readonly AlignedDoubles _operations;
    private readonly AlignedDoubles _reduced;

    /// <param name="equations">The most equations that it will hold.</param>
    public Basis(int equations)
    {
        _equations = equations;
        _height = (equations + Band - 1) / Band * Band;
        _operations = new(equations * _height);
        _reduced = new(_height);
    }

    /// <summary>The coefficients last reduced, one for each row, then zeros.</summary>
    public ReadOnlySpan<Vector256<double>> Reduced
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, Vector256<double>>(_reduced.AsSpan());
    }

    /// <summary>Starts again with no units, and with only the first equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int kept)
    {
        var entries = _operations.AsSpan();
        entries.Clear();
        for (var row = 0; row < kept; row++)
        {
            entries[(row * _height) + row] = 1;
        }
    }

    /// <summary>Applies the row operations to a unit's coefficients, one for each equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reduce(ReadOnlySpan<double> coefficients)
    {
        var height = _height;
        for (var band = 0; band < height; band += Band)
        {
            ref var entries = ref _operations[band];
            var (upper, lower) = (Vector256<double>.Zero, Vector256<double>.Zero);
            nuint at = 0;
            foreach (var coefficient in coefficients[.._equations])
            {
                var factor = Vector256.Create(coefficient);
                upper += Vector256.LoadUnsafe(ref entries, at) * factor;
                lower += Vector256.LoadUnsafe(ref entries, at + 4) * factor;
                at += (nuint)height;
            }

            ref var reduced = ref _reduced[band];
            upper.StoreUnsafe(ref reduced);
            lower.StoreUnsafe(ref reduced, 4);
        }
    }

    /// <summary>Adds the operations that turn the coefficients last reduced into the unit vector of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pivot(int row)
    {
        var scale = 1 / _reduced[row];

        // The row's own band comes last, since the others read its entries as they were.
        var ownBand = row & -Band;
        for (var band = 0; band < _height; band += Band)
        {
            if (band != ownBand)
            {
                Eliminate(band, row, scale);
            }
        }

        Eliminate(ownBand, row, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(int band, int row, double scale)
    {
        ref var reduced = ref _reduced[band];
        var (upper, lower) = (Vector256.LoadUnsafe(ref reduced), Vector256.LoadUnsafe(ref reduced, 4));
        var rowInBand = Vector256.Create((long)(row - band));
        var isUpperRow = Vector256.Equals(rowInBand, Vector256.Create(0L, 1, 2, 3)).AsDouble();
        var isLowerRow = Vector256.Equals(rowInBand, Vector256.Create(4L, 5, 6, 7)).AsDouble();
        ref var entries = ref _operations[band];
        ref var pivots = ref _operations[row];
        var (height, end) = ((nuint)_height, (nuint)_operations.Length);
        for (nuint at = 0; at < end; at += height)
        {
            var factor = Vector256.Create(Unsafe.Add(ref pivots, at)) * scale;
            var newUpper = Vector256.LoadUnsafe(ref entries, at) - (upper * factor);
            var newLower = Vector256.LoadUnsafe(ref entries, at + 4) - (lower * factor);
            Vector256.ConditionalSelect(isUpperRow, factor, newUpper).StoreUnsafe(ref entries, at);
            Vector256.ConditionalSelect(isLowerRow, factor, newLower).StoreUnsafe(ref entries, at + 4);
        }
    }
}
