using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Sampling.Numerics.Neighbours;

/// <summary>
/// Makes large arrays that Linux may back with 2 MB pages, which saves page faults, and misses of the address cache on
/// random reads.
/// </summary>
[Experimental(Kernels.DiagnosticId)]
public static partial class HugePages
{
    private const int PageBytes = 2 << 20,
        AdviceHugePage = 14;

    /// <summary>An array of zeros.</summary>
    public static T[] Cleared<T>(int length)
        where T : unmanaged
    {
        var array = Uninitialised<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>An array of the given values.</summary>
    public static T[] CopyOf<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var array = Uninitialised<T>(values.Length);
        values.CopyTo(array);
        return array;
    }

    /// <summary>
    /// An array whose contents are undefined. The advice is a hint, so it does not matter if it is refused.
    /// </summary>
    public static unsafe T[] Uninitialised<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        if ((long)length * sizeof(T) >= 2 * PageBytes && OperatingSystem.IsLinux())
        {
            fixed (T* first = array)
            {
                nuint start = ((nuint)first + PageBytes - 1) & ~(nuint)(PageBytes - 1),
                    end = (nuint)(first + length) & ~(nuint)(PageBytes - 1);
                _ = Advise(start, end - start, AdviceHugePage);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
