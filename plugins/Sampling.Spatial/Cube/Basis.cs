using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>
/// The row operations that turn the coefficients of a few units into unit vectors, as in the revised simplex method.
/// </summary>
/// <remarks>Exchanging one unit for another costs q² for q equations, where eliminating anew costs q³.</remarks>
/// <param name="equations">The most equations that it will hold.</param>
internal sealed class Basis(int equations)
{
    private readonly int _parts = (equations + 3) / 4;

    // By column, so that every loop runs down whole vectors.
    private readonly Vector256<double>[] _operations = new Vector256<double>[equations * ((equations + 3) / 4)];
    private readonly Vector256<double>[] _reduced = new Vector256<double>[(equations + 3) / 4];

    /// <summary>The coefficients last reduced, one for each row, then zeros.</summary>
    public ReadOnlySpan<Vector256<double>> Reduced => _reduced;

    /// <summary>Starts again with no units, and with only the first equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int kept)
    {
        var entries = MemoryMarshal.Cast<Vector256<double>, double>(_operations.AsSpan());
        entries.Clear();
        for (var row = 0; row < kept; row++)
        {
            entries[(row * 4 * _parts) + row] = 1;
        }
    }

    /// <summary>Applies the row operations to a unit's coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reduce(ReadOnlySpan<double> coefficients)
    {
        var (operations, reduced) = (_operations, _reduced);
        for (var part = 0; part < reduced.Length; part++)
        {
            var (sum, at) = (Vector256<double>.Zero, part);
            foreach (var coefficient in coefficients)
            {
                sum += operations[at] * coefficient;
                at += reduced.Length;
            }

            reduced[part] = sum;
        }
    }

    /// <summary>Adds the operations that turn the coefficients last reduced into the unit vector of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pivot(int row)
    {
        var (operations, reduced) = (_operations, _reduced);
        var scale = 1 / MemoryMarshal.Cast<Vector256<double>, double>(reduced.AsSpan())[row];
        var lane = Vector256.Equals(Vector256<long>.Indices, Vector256.Create((long)(row & 3))).AsDouble();
        for (var start = 0; start < operations.Length; start += reduced.Length)
        {
            var column = operations.AsSpan(start, reduced.Length);
            var factor = Vector256.Create(MemoryMarshal.Cast<Vector256<double>, double>(column)[row] * scale);
            for (var part = 0; part < reduced.Length; part++)
            {
                column[part] -= reduced[part] * factor;
            }

            column[row >> 2] = Vector256.ConditionalSelect(lane, factor, column[row >> 2]);
        }
    }
}
