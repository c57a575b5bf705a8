using System.Text.Json;
using Sampling.Engine;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Tests;

/// <summary>The bundled plugins, loaded as the program loads them.</summary>
public static class Bundled
{
    public static ComponentRegistry Registry { get; } = LoadAll();

    /// <summary>The bundled plugins loaded afresh, with whatever else the test adds.</summary>
    public static ComponentRegistry With(Action<SamplingOptions> add)
    {
        var options = new SamplingOptions { UseDefaultFolders = false, PluginFolders = { Repository.PluginFolder } };
        add(options);
        return new(options);
    }

    /// <summary>A component from its id or YAML.</summary>
    public static T Create<T>(string specification)
        where T : class => Registry.Factory.Create<T>(specification);

    public static ISampler Sampler(string design, Frame frame, int? n, Superpopulation model = null) =>
        Create<IDesign>(design).Prepare(new(frame, n) { Model = model });

    /// <summary>
    /// A frame from a file of configs/data or a full path, with further keys of a frame section such as "id: site,
    /// coordinates: [x, y]".
    /// </summary>
    public static Frame Frame(string file, string keys = "")
    {
        var section = Bind<FrameSection>($"{{path: {JsonSerializer.Serialize(Repository.Data(file))}, {keys}}}");
        return StudyFrame
            .Load(section, new TableSection(section.Path, section.Format).Open(IDiagnostics.None), [])
            .Frame;
    }

    /// <summary>A model from the body of a model section.</summary>
    public static Superpopulation Model(Frame frame, string section) => Bind<ModelSection>(section).Build(frame);

    /// <summary>Runs a config in memory. Its paths are full, or relative to the working folder.</summary>
    public static RunResult Run(string config, RunOptions options = null) =>
        new StudyRunner(Registry).RunText(config, options);

    // A run records which plugins are loaded, and that must not change while tests run side by side.
    private static ComponentRegistry LoadAll()
    {
        var registry = new ComponentRegistry(
            new() { UseDefaultFolders = false, PluginFolders = { Repository.PluginFolder } }
        );
        Assert.NotEmpty(registry.Components);
        return registry;
    }

    private static T Bind<T>(string yaml) =>
        new Binder(Registry, Repository.Root).Require<T>(YamlReader.Parse(yaml, _ => null));
}
