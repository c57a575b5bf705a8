using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Sampling.Testing;

/// <summary>
/// Has another process work out the fingerprints of a plugin's cases. Only that shows a result that depends on the
/// hash code of a string or on a static generator, since these keep their values within one process.
/// </summary>
internal sealed class SecondProcess : IDisposable
{
    private const string Claim = "the same results in another process";
    private const string AnswerFile = "fingerprints.json";
    private const string RuntimeFile = "runtimeconfig.json";
    private const string RuntimeOption = "--runtimeconfig";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly string _folder = Directory.CreateTempSubdirectory("sampling-check-").FullName;
    private readonly Process? _process;
    private readonly Lazy<Dictionary<string, string?>?> _answer;

    /// <summary>Starts the process, which works while this one makes the other checks.</summary>
    /// <param name="plugin">The plugin.</param>
    /// <param name="command">The command that reaches <see cref="Answer"/>, or null if there is none.</param>
    /// <param name="cancellation">Stops the wait for it.</param>
    public SecondProcess(PluginUnderTest plugin, IReadOnlyList<string>? command, CancellationToken cancellation)
    {
        _process = command is null ? null : Start([.. command, _folder, plugin.Source.AssemblyPath, .. plugin.Folders]);
        _answer = new(() => Await(cancellation));
    }

    /// <summary>The command that runs this library by itself; null in a program that carries its own runtime.</summary>
    public static List<string>? OfLibrary()
    {
        var root = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..");
        var dotnet = Path.GetFullPath(Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        var library = typeof(SecondProcess).Assembly.Location;
        return File.Exists(dotnet) && library != "" ? [dotnet, "exec", RuntimeOption, RuntimeFile, library] : null;
    }

    /// <summary>The second process's side.</summary>
    /// <param name="arguments">The folder for the answer, the plugin's assembly, and the other plugins' folders.</param>
    public static void Answer(IReadOnlyList<string> arguments)
    {
        var others = new SamplingOptions { UseDefaultFolders = false };
        foreach (var folder in arguments.Skip(2))
        {
            others.PluginFolders.Add(folder);
        }

        var plugin = PluginUnderTest.Load(arguments[1], others);
        var fingerprints = new Dictionary<string, string?>();
        foreach (var info in plugin.Source.Components.Where(CheckCase.Covers))
        {
            try
            {
                plugin
                    .CasesOf(info)
                    .ForEach(named => fingerprints[Key(named.Case, named.Name)] = Fingerprint.Of(named.Case));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The first process meets the same fault, and reports it.
            }
        }

        File.WriteAllText(Path.Combine(arguments[0], AnswerFile), JsonSerializer.Serialize(fingerprints));
    }

    public void Compare(CheckCase check, Findings findings)
    {
        string? here = null;
        findings.Claim(CaseChecks.Runs, () =>
        {
            here = Fingerprint.Of(check);
            return null;
        });
        if (here is null)
        {
            return;
        }

        if (_answer.Value?.GetValueOrDefault(Key(check, findings.Case)) is not { } there)
        {
            findings.Trust($"{Claim}, since a second process gave none");
            return;
        }

        findings.Claim(Claim, () =>
            here == there
                ? null
                : "they differ, so no run could be repeated. Take all randomness from the RandomSource or the seed "
                    + "that is given, and none from GetHashCode(), a static Random or the clock"
        );
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static void Main(string[] arguments) => Answer(arguments);

    // A case's name goes on with its file, which the two processes may show by different paths.
    private static string Key(CheckCase check, string caseName) =>
        $"{check.Subject?.Info.Kind}/{check.Subject?.Info.Id}/{caseName.Split(',')[0]}";

    private Process? Start(List<string> command)
    {
        if (command.IndexOf(RuntimeOption) is > 0 and var option)
        {
            var framework = new { name = "Microsoft.NETCore.App", version = Environment.Version.ToString(3) };
            command[option + 1] = Path.Combine(_folder, "check." + RuntimeFile);
            File.WriteAllText(
                command[option + 1],
                JsonSerializer.Serialize(new { runtimeOptions = new { framework } })
            );
        }

        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" },
        };
        try
        {
            // What a plugin prints there is read and dropped.
            var process = Process.Start(start)!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            return process;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private Dictionary<string, string?>? Await(CancellationToken cancellation)
    {
        var hasEnded = _process?.WaitForExitAsync(cancellation).Wait(Patience, cancellation) == true;
        var path = Path.Combine(_folder, AnswerFile);
        return hasEnded && File.Exists(path)
            ? JsonSerializer.Deserialize<Dictionary<string, string?>>(File.ReadAllText(path))
            : null;
    }
}
