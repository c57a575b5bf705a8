using Sampling.Engine.Core.Plugins;
using Xunit;

namespace Sampling.Testing;

/// <summary>
/// The checks of <c>sampling plugin check</c> as an xUnit test. Derive a class from it in a project that references the
/// plugin.
/// </summary>
/// <typeparam name="TComponent">Any type of the plugin's assembly.</typeparam>
public abstract class PluginConformanceTests<TComponent>
{
    /// <summary>Folders of other plugins, where the cases in <c>checks.yaml</c> use their components.</summary>
    protected virtual IEnumerable<string> PluginFolders => [];

    /// <summary>Fails with every finding if any component breaks a claim.</summary>
    [Fact]
    public void EveryComponentKeepsItsClaims()
    {
        var options = new SamplingOptions { UseDefaultFolders = false };
        foreach (var folder in PluginFolders)
        {
            options.PluginFolders.Add(folder);
        }

        var failed = Conformance
            .Check(typeof(TComponent).Assembly.Location, options)
            .Where(verdict => !verdict.Passed)
            .ToList();
        if (failed.Count > 0)
        {
            throw new InvalidOperationException(
                string.Join(
                    Environment.NewLine,
                    failed.SelectMany(verdict =>
                        verdict.Faults.Select(fault => $"{verdict.Kind} '{verdict.Id}': {fault}")
                    )
                )
            );
        }
    }
}
