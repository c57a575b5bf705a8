namespace Sampling.Systematic;

/// <summary>Checks that a sample size suits a design, and names the nearest sizes that do.</summary>
internal static class Sizes
{
    /// <summary>The sample size, checked against a design's rule.</summary>
    /// <param name="context">The frame and the size asked for.</param>
    /// <param name="suits">The rule.</param>
    /// <param name="need">The rule in words, after "this design needs".</param>
    /// <param name="anySize">A like design that takes any n.</param>
    public static int Require(DesignContext context, Func<int, bool> suits, string need, string anySize)
    {
        int size = context.RequireSize(),
            count = context.Frame.Count;
        return suits(size) ? size : throw Refusal(size, count, suits, need, anySize);
    }

    /// <summary>The sample size, checked to divide N.</summary>
    public static int RequireDivisor(DesignContext context, string anySize) =>
        Require(context, size => context.Frame.Count % size == 0, "N to be a multiple of n", anySize);

    public static NotApplicableException Refusal(
        int size,
        int count,
        Func<int, bool> suits,
        string need,
        string anySize
    )
    {
        var below = Enumerable
            .Range(1, Math.Min(size - 1, count))
            .Select(step => Math.Min(size, count + 1) - step)
            .FirstOrDefault(suits);
        var above = Enumerable.Range(size + 1, Math.Max(0, count - size)).FirstOrDefault(suits);
        var nearest = (below, above) switch
        {
            (0, 0) => "No size suits this frame.",
            (0, _) or (_, 0) => $"The nearest size that suits is {below + above}.",
            _ => $"The nearest sizes that suit are {below} and {above}.",
        };
        return new($"this design needs {need}, but N = {count} and n = {size}. {nearest} '{anySize}' takes any n.");
    }
}
