using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Components;

/// <summary>Decides which of several components with one name is meant.</summary>
/// <param name="PrefersBundled">Whether our own code asks, which always means ours.</param>
/// <param name="Recorded">The plugins of a recorded run, which come before any installed since.</param>
internal sealed record Precedence(bool PrefersBundled, IEnumerable<string>? Recorded = null)
{
    /// <summary>For a name that a user wrote: one that we added after the first release yields.</summary>
    public static Precedence OfUser { get; } = new(PrefersBundled: false);

    /// <summary>For our own code, and that of the bundled plugins.</summary>
    public static Precedence OfSampling { get; } = new(PrefersBundled: true);

    /// <summary>Whether no user wrote the name, and so none could settle a clash by writing another.</summary>
    public bool IsImplied { get; init; }

    /// <summary>The third party's plugin whose code asks, if one does.</summary>
    public Plugin? Author { get; init; }

    /// <summary>For the code of a plugin, or with null that of the engine.</summary>
    public static Precedence OfCode(Plugin? author) =>
        author is { IsBundled: false } ? OfUser with { IsImplied = true, Author = author } : OfSampling;

    /// <summary>Those that remain. More than one is a clash that the user must settle.</summary>
    public List<ComponentInfo> Among(List<ComponentInfo> namesakes, string name)
    {
        if (namesakes.Count < 2)
        {
            return namesakes;
        }

        var left = Preferring(namesakes, info => Recorded?.Contains(info.Plugin) == true);
        if (!PrefersBundled)
        {
            left = Preferring(left, info => !info.Yields(name));
        }

        // A record holds a bare name only if there was no clash on its day, and ours was there on every day.
        if (PrefersBundled || IsImplied || Recorded is not null)
        {
            left = Preferring(left, info => info.Source.IsBundled);
        }

        return Preferring(left, info => info.Source == Author);
    }

    private static List<ComponentInfo> Preferring(List<ComponentInfo> all, Predicate<ComponentInfo> isPreferred) =>
        all.Exists(isPreferred) ? all.FindAll(isPreferred) : all;
}
