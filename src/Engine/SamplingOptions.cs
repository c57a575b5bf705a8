using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine;

/// <summary>Where Sampling looks for plugins. Each folder holds <c>Name/Name.dll</c>.</summary>
public sealed class SamplingOptions
{
    /// <summary>
    /// The folder of the user's own plugins: <c>plugins</c> under <c>SAMPLING_HOME</c>, or else under
    /// <c>~/.sampling</c>.
    /// </summary>
    public static string UserFolder =>
        Path.Combine(
            Environment.GetEnvironmentVariable("SAMPLING_HOME") is { Length: > 0 } home
                ? home
                : Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.UserProfile,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    ".sampling"
                ),
            "plugins"
        );

    /// <summary>
    /// Whether to look in <c>plugins</c> beside the program, in <see cref="UserFolder"/> and in
    /// <c>SAMPLING_PLUGINS</c>.
    /// </summary>
    public bool UseDefaultFolders { get; set; } = true;

    /// <summary>
    /// Further folders, which must exist. Of two plugins with one name the later is used, with a warning.
    /// </summary>
    public IList<string> PluginFolders { get; } = [];

    internal static string BundledFolder => Path.Combine(AppContext.BaseDirectory, "plugins");

    internal IEnumerable<string> Folders()
    {
        if (PluginFolders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"the plugin folder '{missing}' does not exist.");
        }

        var listed = Environment
            .GetEnvironmentVariable("SAMPLING_PLUGINS")
            ?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        return UseDefaultFolders ? [BundledFolder, UserFolder, .. listed, .. PluginFolders] : PluginFolders;
    }
}
