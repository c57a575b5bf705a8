using System.Reflection;

namespace Sampling.Engine.Core.Plugins;

/// <summary>The version that an assembly's project states, as a package would show it.</summary>
internal static class PluginVersion
{
    public static string Of(Assembly assembly) =>
        Of(
            assembly.GetName().Version!,
            assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        );

    /// <param name="numeric">The assembly's version, which cannot hold a pre-release label.</param>
    /// <param name="informational">Its informational version, which the SDK sets to the project's in full.</param>
    public static string Of(Version numeric, string? informational)
    {
        var ofAssembly = new Version(numeric.Major, numeric.Minor, Math.Max(0, numeric.Build));
        var parts = (informational ?? "").Split('+')[0].Split('-', 2);

        // A project may write any text there, or set the assembly's version alone and leave this one behind.
        if (!Version.TryParse(parts[0], out var stated) || !parts[1..].All(IsLabel))
        {
            return ofAssembly.ToString();
        }

        var release = new Version(stated.Major, stated.Minor, Math.Max(0, stated.Build));
        if (release < ofAssembly)
        {
            return ofAssembly.ToString();
        }

        return string.Join('-', [(stated.Revision > 0 ? stated : release).ToString(), .. parts[1..]]);
    }

    private static bool IsLabel(string text) =>
        text.Split('.')
            .All(part => part != "" && part.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'));
}
