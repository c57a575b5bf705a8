namespace Sampling.Engine.Core.Components;

/// <summary>What it takes to bind a recorded config as it was bound on its day.</summary>
/// <param name="Plugins">The names of the plugins that the run used.</param>
/// <param name="Defaults">
/// The corrected options of components that no config named, as <see cref="ComponentFactory.CorrectedDefaults"/> gave
/// them.
/// </param>
internal sealed record RecordedRules(IEnumerable<string> Plugins, IReadOnlyDictionary<string, string> Defaults);
