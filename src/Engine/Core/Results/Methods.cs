using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Core.Results;

/// <summary>Names components in a methods paragraph, with the citations that they carry.</summary>
internal static class Methods
{
    /// <summary>For example: the “scps” design (Grafström 2012), with the “maximal” weight rule.</summary>
    public static string Name<T>(Configured<T> component)
    {
        var parts = component
            .Parts.Skip(1)
            .Distinct()
            .Select(part => Name(part, part.Citation != component.Info.Citation))
            .ToList();
        return Name(component.Info) + (parts.Count == 0 ? "" : $", with {Prose.List(parts)}");
    }

    public static string Name(ComponentInfo info, bool cite = true) =>
        $"the “{info.Id}” {info.Contract.Words}{(cite && info.Citation is { } source ? $" ({source.Replace("(", "", StringComparison.Ordinal).Replace(")", "", StringComparison.Ordinal)})" : "")}";
}
