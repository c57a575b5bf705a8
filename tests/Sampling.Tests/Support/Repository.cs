using System.Reflection;
using System.Text.Json.Nodes;

namespace Sampling.Tests;

/// <summary>Where things are in the checkout.</summary>
public static class Repository
{
    public static string Root { get; } = Metadata("RepositoryRoot");

    public static string Configuration { get; } = Metadata("Configuration");

    /// <summary>The built program, with its plugins beside it.</summary>
    public static string HostFolder { get; } = Built("Sampling.Host");

    public static string PluginFolder { get; } = Path.Combine(HostFolder, "plugins");

    public static string Built(string project) =>
        Path.Combine(Root, "artifacts", "bin", project, Configuration.ToLowerInvariant());

    public static string Config(string name) => Path.Combine(Root, "configs", name);

    public static string Data(string name) => Path.Combine(Root, "configs", "data", name);

    /// <summary>A file that another program wrote.</summary>
    public static string Written(string name) => Path.Combine(Root, "tests", "files", name);

    public static string ReferencePath(string name) => Path.Combine(Root, "tests", "reference", name);

    public static JsonNode Reference(string name) => JsonNode.Parse(File.ReadAllText(ReferencePath(name)));

    private static string Metadata(string key) =>
        typeof(Repository)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == key)
            .Value;
}
