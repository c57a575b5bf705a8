using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Sampling.Numerics.Neighbours;

/// <summary>Hints to the processor's cache. They change no result.</summary>
[Experimental(Kernels.DiagnosticId)]
public static class Cache
{
    internal const int LineBytes = 64;

    /// <summary>Starts loading one value that will soon be needed, without waiting for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref readonly T value)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in value));
        }
    }

    /// <summary>Starts loading the 16 values of a leaf that starts on a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchSixteen(ref double first)
    {
        if (Sse.IsSupported)
        {
            var line = (byte*)Unsafe.AsPointer(ref first);
            Sse.Prefetch0(line);
            Sse.Prefetch0(line + LineBytes);
        }
    }

    /// <summary>Starts loading values that will soon be needed, without waiting for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            // A prefetch never faults, so the array need not be pinned.
            var first = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values));
            for (var at = 0; at < values.Length; at += LineBytes / sizeof(T))
            {
                Sse.Prefetch0(first + at);
            }

            Sse.Prefetch0(first + values.Length - 1);
        }
    }
}
