using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Core.Results;

/// <summary>Names components in a methods paragraph, with the citations that they carry.</summary>
internal static class Methods
{
    /// <summary>For example: spatially correlated Poisson sampling (Grafström 2012), with maximal weights.</summary>
    public static string Name<T>(Configured<T> component) => Name(component.Parts);

    /// <summary>The same for a component followed by those nested in it.</summary>
    public static string Name(IReadOnlyList<ComponentInfo> parts)
    {
        var whole = parts[0];
        var nested = parts.Skip(1).Distinct().Select(part => Name(part, part.Citation != whole.Citation)).ToList();
        return nested.Count == 0 ? Name(whole) : $"{Name(whole)}, with {Prose.List(nested)}";
    }

    public static string Name(ComponentInfo info, bool cite = true)
    {
        var name = info.Title;
        if (!cite || info.Citation is null)
        {
            return name;
        }

        var source = string.Concat(info.Citation.Where(letter => letter is not ('(' or ')')));
        return $"{name} ({source})";
    }
}
