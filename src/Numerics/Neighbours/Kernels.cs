namespace Sampling.Numerics.Neighbours;

/// <summary>The mark of the low-level search types, which any plugin may use and a later version may change.</summary>
/// <remarks>A plugin carries its own copy of this assembly, so a change reaches it only when it is rebuilt.</remarks>
internal static class Kernels
{
    public const string DiagnosticId = "SAMPLING001";
}
