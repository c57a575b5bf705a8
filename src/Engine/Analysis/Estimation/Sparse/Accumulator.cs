using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Many sums of which few are used at a time. Listing and clearing them costs only those few.</summary>
internal sealed class Accumulator(int count)
{
    private readonly double[] _sums = new double[count];
    private readonly bool[] _isTouched = new bool[count];
    private readonly List<int> _touched = [];

    /// <summary>The sums that were added to since the last clearing, even if only 0 was.</summary>
    public ReadOnlySpan<int> Touched => CollectionsMarshal.AsSpan(_touched);

    public double this[int index] => _sums[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        if (!_isTouched[index])
        {
            _isTouched[index] = true;
            _touched.Add(index);
        }

        _sums[index] += value;
    }

    public void Clear()
    {
        foreach (var index in Touched)
        {
            _sums[index] = 0;
            _isTouched[index] = false;
        }

        _touched.Clear();
    }
}
