using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Sampling.Numerics.Neighbours;

/// <summary>An array that starts on a line of the processor's cache, so that a leaf lies on as few lines as it can.</summary>
/// <remarks>If the garbage collector moves it, only speed is lost.</remarks>
[Experimental(Kernels.DiagnosticId)]
public readonly struct AlignedDoubles
{
    private const int PerLine = Cache.LineBytes / sizeof(double);
    private readonly double[] _values;
    private readonly int _origin;

    /// <summary>An array of zeros.</summary>
    public AlignedDoubles(int length)
        : this(HugePages.Cleared<double>(checked(length + PerLine))) { }

    private unsafe AlignedDoubles(double[] padded)
    {
        _values = padded;
        _origin = (int)(-(nint)Unsafe.AsPointer(ref padded[0]) & (Cache.LineBytes - 1)) / sizeof(double);
        Length = padded.Length - PerLine;
    }

    /// <summary>The number of values.</summary>
    public int Length { get; }

    /// <summary>One value.</summary>
    public ref double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[_origin + index];
    }

    /// <summary>An array whose contents are undefined.</summary>
    public static AlignedDoubles Uninitialised(int length) =>
        new(HugePages.Uninitialised<double>(checked(length + PerLine)));

    /// <summary>All the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> AsSpan() => _values.AsSpan(_origin, Length);

    /// <summary>A run of values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> AsSpan(int start, int length) => _values.AsSpan(_origin + start, length);

    /// <summary>An array of the same values.</summary>
    public AlignedDoubles Copy()
    {
        var copy = Uninitialised(Length);
        AsSpan().CopyTo(copy.AsSpan());
        return copy;
    }
}
