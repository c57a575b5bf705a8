namespace Sampling.Engine.Core.Components;

/// <summary>Decides which of several components with one name is meant.</summary>
/// <param name="PrefersBundled">Whether our own code asks, so that a name which we added means ours.</param>
/// <param name="Recorded">The plugins of a recorded run, which come before any installed since.</param>
internal sealed record Precedence(bool PrefersBundled, IEnumerable<string>? Recorded = null)
{
    /// <summary>For a config or a third party's code: a name that we added after the first release yields.</summary>
    public static Precedence OfUser { get; } = new(PrefersBundled: false);

    /// <summary>Those that remain. More than one is a clash that the user must settle.</summary>
    public List<ComponentInfo> Among(List<ComponentInfo> namesakes, string name)
    {
        if (namesakes.Count < 2)
        {
            return namesakes;
        }

        var recorded = Preferring(namesakes, info => Recorded?.Contains(info.Plugin) == true);
        return Preferring(recorded, info => info.Yields(name) == PrefersBundled);
    }

    private static List<ComponentInfo> Preferring(List<ComponentInfo> all, Predicate<ComponentInfo> isPreferred) =>
        all.Exists(isPreferred) ? all.FindAll(isPreferred) : all;
}
