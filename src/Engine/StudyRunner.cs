using Sampling.Engine.Core.Auditing;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine;

/// <summary>Runs studies. Thread-safe.</summary>
/// <remarks>
/// Bad input throws <see cref="InputException"/>, and a fault in a plugin <see cref="PluginException"/>.
/// </remarks>
/// <param name="registry">The installed components.</param>
public sealed class StudyRunner(ComponentRegistry registry)
{
    /// <summary>Runs a config file, and writes its results.</summary>
    public RunResult Run(string configPath, RunOptions? options = null)
    {
        options ??= new();
        return Blaming(() =>
        {
            var study = Load(configPath, options);
            var folder = options.OutputFolder
                ?? Path.Combine(study.Folder, "out", Path.GetFileNameWithoutExtension(configPath));
            return new Execution(
                study,
                options with
                {
                    OutputFolder = folder,
                },
                registry,
                Path.GetFullPath(configPath)
            ).Run();
        });
    }

    /// <summary>Runs a config given as text. Its paths are relative to the working folder.</summary>
    public RunResult RunText(string config, RunOptions? options = null)
    {
        options ??= new();
        return Blaming(() =>
            new Execution(Parse(config, "config", Environment.CurrentDirectory, options), options, registry, null).Run()
        );
    }

    /// <summary>Checks a config file and its data, and writes nothing.</summary>
    /// <returns>A sentence on what was found.</returns>
    public string Validate(string configPath, RunOptions? options = null)
    {
        options ??= new();
        return Blaming(() =>
            new Execution(Load(configPath, options), options with { OutputFolder = null }, registry, null).Validate()
        );
    }

    /// <summary>Checks the hashes of a run folder, and repeats its tasks from its manifest.</summary>
    /// <param name="folder">The run's output folder.</param>
    /// <param name="inputs">
    /// The folder that the config's paths are relative to, if it has moved away from the run.
    /// </param>
    /// <param name="options">Threads, cancellation and progress.</param>
    public Audit Verify(string folder, string? inputs = null, RunOptions? options = null) =>
        new Verifier(this, registry, folder, inputs, options ?? new()).Run();

    /// <summary>Runs a config that is already in nodes, such as a manifest's.</summary>
    internal RunResult Run(Node config, string folder, RunOptions options) =>
        Blaming(() => new Execution(new(config, folder, registry, []), options, registry, null).Run());

    internal Study Load(string configPath, RunOptions options) =>
        Parse(
            YamlReader.ReadText(configPath),
            configPath,
            Path.GetDirectoryName(Path.GetFullPath(configPath))!,
            options
        );

    private Study Parse(string text, string name, string folder, RunOptions options)
    {
        var problems = new List<Problem>();
        var root = YamlReader.Parse(text, line => $"{name}:{line}", problems);
        return new(
            root is MapNode ? options.Settings.Aggregate(root, Overrides.Apply) : root,
            folder,
            registry,
            problems
        );
    }

    private T Blaming<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is not (InputException or PluginException or OperationCanceledException or OutOfMemoryException)
            )
        {
            var cause = error is AggregateException parallel ? parallel.Flatten().InnerExceptions[0] : error;
            if (cause is InputException or PluginException or OperationCanceledException or OutOfMemoryException)
            {
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(cause);
            }

            if (
                cause is IOException or UnauthorizedAccessException
                && cause is not FileLoadException
                && (cause as FileNotFoundException)?.FileName?.Contains("Version=", StringComparison.Ordinal) != true
            )
            {
                throw new InputException(cause.Message);
            }

            if (registry.Blame(cause) is { } fault)
            {
                throw fault;
            }

            throw;
        }
    }
}
