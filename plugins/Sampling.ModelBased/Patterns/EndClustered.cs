namespace Sampling.ModelBased;

/// <summary>
/// The purposive sample of a run of units at each end of the list, which suits a correlation that alternates in sign.
/// </summary>
[Component("end-clustered", Citation = "Blight (1973)", Title = "a purposive run at each end of the list")]
public sealed class EndClustered : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = context.RequireSize();
        return new TiedSamples([Units(count, size, size / 2), Units(count, size, (size + 1) / 2)]);
    }

    internal static int[] Units(int count, int size, int first) =>
        [.. Enumerable.Range(0, first), .. Enumerable.Range(count - size + first, size - first)];
}
