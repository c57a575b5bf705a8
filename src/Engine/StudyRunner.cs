using Sampling.Engine.Core.Auditing;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks;

namespace Sampling.Engine;

/// <summary>Runs studies. Thread-safe.</summary>
/// <remarks>
/// Bad input throws <see cref="InputException"/>, and a fault in a plugin <see cref="PluginException"/>.
/// </remarks>
public sealed class StudyRunner
{
    /// <summary>A runner with every task.</summary>
    /// <param name="registry">The installed components.</param>
    public StudyRunner(ComponentRegistry registry)
        : this(new TaskCatalog(TaskServices.Resolve(), registry)) { }

    internal StudyRunner(TaskCatalog tasks) => Tasks = tasks;

    internal TaskCatalog Tasks { get; }

    /// <summary>Runs a config file, and writes its results.</summary>
    public RunResult Run(string configPath, RunOptions? options = null)
    {
        options ??= new();
        return Attributed(() =>
        {
            var study = Load(configPath, options);
            var folder = options.OutputFolder ?? DefaultFolder(configPath);
            return new Execution(study, options with { OutputFolder = folder }).Run(Path.GetFullPath(configPath));
        });
    }

    /// <summary>Runs a config given as text. Its paths are relative to the working folder.</summary>
    public RunResult RunText(string config, RunOptions? options = null)
    {
        options ??= new();
        return Attributed(() =>
            new Execution(Parse(config, "config", Environment.CurrentDirectory, options), options).Run()
        );
    }

    /// <summary>Checks a config file and its data, and writes nothing.</summary>
    /// <returns>A sentence on what was found.</returns>
    public string Validate(string configPath, RunOptions? options = null)
    {
        options ??= new();
        return Attributed(() =>
            new Execution(Load(configPath, options), options with { OutputFolder = null }).Validate()
        );
    }

    /// <summary>Checks the hashes of a run folder, and repeats its tasks from its manifest.</summary>
    /// <param name="folder">The run's output folder.</param>
    /// <param name="inputs">
    /// The folder that the config's paths are relative to, if it has moved away from the run.
    /// </param>
    /// <param name="options">Threads, cancellation and progress.</param>
    public Audit Verify(string folder, string? inputs = null, RunOptions? options = null) =>
        new Verifier(Tasks, folder, inputs, options ?? new()).Run();

    /// <summary>What a config file's paths are relative to.</summary>
    internal static string FolderOf(string configPath) => Path.GetDirectoryName(Path.GetFullPath(configPath))!;

    /// <summary>Where a config file's results go unless the user says otherwise.</summary>
    internal static string DefaultFolder(string configPath) =>
        Path.Combine(FolderOf(configPath), "out", Path.GetFileNameWithoutExtension(configPath));

    /// <summary>Runs a config that is already in nodes.</summary>
    internal RunResult Run(Node config, string folder, RunOptions options) =>
        Attributed(() => new Execution(new(config, folder, Tasks, []), options).Run());

    internal Study Load(string configPath, RunOptions options) =>
        Parse(YamlReader.ReadText(configPath), configPath, FolderOf(configPath), options);

    private Study Parse(string text, string name, string folder, RunOptions options)
    {
        var problems = new List<Problem>();
        var root = YamlReader.Parse(text, line => $"{name}:{line}", problems);
        return new(root is MapNode ? options.Settings.Aggregate(root, Overrides.Apply) : root, folder, Tasks, problems);
    }

    private T Attributed<T>(Func<T> work) => Faults.Attributed(Tasks.Registry, work);
}
