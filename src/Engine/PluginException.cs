using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine;

/// <summary>A fault in a plugin, as opposed to a mistake in the input. The exit code is 1.</summary>
/// <param name="plugin">The plugin's name.</param>
/// <param name="fault">What it did, to follow its name in a sentence.</param>
/// <param name="inner">The exception that it threw, if any.</param>
public sealed class PluginException(string plugin, string fault, Exception? inner = null)
    : Exception($"plugin '{plugin}' {fault}", inner)
{
    /// <summary>The plugin's name.</summary>
    public string Plugin { get; } = plugin;

    internal static string Describe(Exception error)
    {
        var cause = error.GetBaseException();
        return $"{cause.GetType().Name}: {cause.Message.ReplaceLineEndings(" ").Trim()}";
    }
}
