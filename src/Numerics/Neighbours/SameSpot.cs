using System.Diagnostics.CodeAnalysis;

namespace Sampling.Numerics.Neighbours;

/// <summary>Counts units as equal when all their coordinates are.</summary>
/// <param name="axes">The coordinates, by dimension and then by unit.</param>
[Experimental(Kernels.DiagnosticId)]
public sealed class SameSpot(ImmutableArray<ImmutableArray<double>> axes) : IEqualityComparer<int>
{
    /// <inheritdoc/>
    public bool Equals(int x, int y)
    {
        foreach (var axis in axes)
        {
            if (axis[x] != axis[y])
            {
                return false;
            }
        }

        return true;
    }

    /// <inheritdoc/>
    public int GetHashCode(int obj)
    {
        var hash = 0;
        foreach (var axis in axes)
        {
            hash = HashCode.Combine(hash, axis[obj]);
        }

        return hash;
    }
}
