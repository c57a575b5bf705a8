namespace Sampling.Charts;

/// <summary>The subgroups that were chosen to set the limits.</summary>
/// <param name="Design">What chose them.</param>
/// <param name="Drawn">Their places among all subgroups, ascending.</param>
/// <param name="Subgroups">Those of them that have all their values.</param>
internal sealed record SubgroupSample(ComponentName Design, ImmutableArray<int> Drawn, List<Subgroup> Subgroups)
{
    private const int MostListed = 100;

    /// <summary>Their numbers from 1, as a message lists them.</summary>
    public string Numbers =>
        string.Join(", ", Drawn.Take(MostListed).Select(index => index + 1))
        + (Drawn.Length > MostListed ? " and more" : "");
}
