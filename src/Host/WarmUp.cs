using System.Security.Cryptography;
using Sampling.Engine;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Report;

namespace Sampling.Host;

/// <summary>Has another core load and compile the code that a study is about to need.</summary>
/// <remarks>In a small study that takes longer than the work. Nothing that it does reaches the study's results.</remarks>
internal static class WarmUp
{
    private const string Draw = "seed: 1\ndraw: {n: 4, design: srs}\n";
    private const string Estimate = "estimate: {variables: [y]}";

    public static void Start(string[] args)
    {
        if (
            Environment.ProcessorCount > 1
            && args is [var command, ..]
            && command is not ("list" or "describe" or "schema" or "plugin" or "init" or ['-', ..])
        )
        {
            new Thread(() => For(command)) { IsBackground = true }.Start();
        }
    }

    private static void For(string command)
    {
        YamlReader.Parse("{a: [1]}", _ => null);
        SHA256.HashData([]);

        // The main thread starts at the beginning of a study, so this one starts at the end.
        if (command != "validate")
        {
            ReportPage.WarmUp();
        }

        if (command is "run" or "estimate" or "draw")
        {
            Rehearse(command == "draw" ? Draw : Draw + Estimate);
        }
    }

    // With a registry of its own, since a run's record lists the plugins that its registry has loaded.
    private static void Rehearse(string config)
    {
        double[] values = [1, 2, 4, 8, 16, 32, 64, 128];
        var frame = new FrameBuilder(values.Length).Add("x", values).Add("y", values).Build(null, new(["x", "y"]));
        try
        {
            var registry = new ComponentRegistry(new() { UseDefaultFolders = false, UseBundledPlugins = true });
            new StudyRunner(registry).RunText(config, new() { Frame = frame, Threads = 1 });
        }
        catch (Exception error)
            when (error is InputException or PluginException or IOException or UnauthorizedAccessException)
        {
            // If the study needs what is amiss with the installation, it will say so itself.
        }
    }
}
