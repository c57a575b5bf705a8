namespace Sampling.Spatial;

/// <summary>The coefficients of the unit in each slot of a pool.</summary>
/// <remarks>Where slots are in a tree's order, a copy in that order puts neighbours' coefficients side by side.</remarks>
internal sealed class SlotCoefficients(BalancingEquations equations, UnitPool pool)
{
    // Longer rows fill whole lines of the cache as they are, and a copy of them takes much memory.
    private const int MostCopied = 16;
    private const int UnitsAhead = 8;

    private readonly int _count = equations.Count;
    private double[] _copy = [];
    private int _copiedSlots;

    public ReadOnlySpan<double> this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _copiedSlots > 0 ? _copy.AsSpan(slot * _count, _count) : equations[pool.UnitAt(slot)];
    }

    /// <summary>Follows the pool if it has taken new slots, which are always fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(ReadOnlySpan<int> unitsBySlot)
    {
        if (unitsBySlot.Length != _copiedSlots && _count <= MostCopied)
        {
            Copy(unitsBySlot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ReadOnlySpan<int> units)
    {
        _copy = _copiedSlots > 0 ? _copy : HugePages.Uninitialised<double>(units.Length * _count);
        _copiedSlots = units.Length;
        for (var slot = 0; slot < units.Length; slot++)
        {
            Cache.Prefetch(equations[units[Math.Min(slot + UnitsAhead, units.Length - 1)]]);
            equations[units[slot]].CopyTo(_copy.AsSpan(slot * _count));
        }
    }
}
