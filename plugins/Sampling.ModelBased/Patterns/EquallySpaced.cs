namespace Sampling.ModelBased;

/// <summary>
/// The purposive sample of the middle units of n equal stretches of the list, which suits a positive correlation that
/// fades.
/// </summary>
[Component("equally-spaced", Citation = "Papageorgiou and Karakostas (2001)", Title = "purposive equal spacing")]
public sealed class EquallySpaced : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var units = Units(context.Frame.Count, context.RequireSize());

        // A middle that falls between two units goes to the later one. The mirror image takes the earlier.
        return new TiedSamples([units, TiedSamples.Mirror(units, context.Frame.Count)]);
    }

    internal static int[] Units(int count, int size) =>
        [.. Enumerable.Range(0, size).Select(i => (int)(((2L * i) + 1) * count / (2L * size)))];
}
