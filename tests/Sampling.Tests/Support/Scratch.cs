using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Plugins;
using Sampling.Host;

namespace Sampling.Tests;

public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts that the command succeeded.</summary>
    public Outcome Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}{Output}");
        return this;
    }

    /// <summary>
    /// Asserts the exit code of bad input, and a message with each of the phrases and no stack trace.
    /// </summary>
    public Outcome IsRefused(params string[] phrases) => Ends(2, phrases);

    public Outcome Ends(int exitCode, params string[] phrases)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}: {Error}{Output}");
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(phrases, phrase =>
            Assert.True(
                (Error + Output).Contains(phrase, StringComparison.Ordinal),
                $"'{phrase}' is not in: {Error}{Output}"
            )
        );
        return this;
    }
}

/// <summary>A temporary folder in which to use the program as a user does.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("sampling-").FullName;

    /// <summary>The folder that <see cref="Run"/> writes to.</summary>
    public string Out => PathOf("out");

    /// <summary>
    /// Runs a command in this process. The tests share the bundled plugins, which spares compiling them for each
    /// command, but a manifest then lists them all.
    /// </summary>
    public static Outcome Command(params string[] args) => Command(Bundled.Registry, args);

    /// <summary>Runs a command with the given plugins, or with null loads them afresh, as the program does.</summary>
    public static Outcome Command(Sampling.Engine.ComponentRegistry loaded, params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        var code = CommandLine.Run(
            args,
            new(output, error) { PluginFolders = [Repository.PluginFolder], Loaded = loaded }
        );
        return new(code, output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Copies a built plugin here, and gives its folder.</summary>
    public string Install(string name, string from = null, string to = "plugins")
    {
        from ??= Repository.Built(name);
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            Write(Path.Combine(to, name, Path.GetRelativePath(from, file)), File.ReadAllBytes(file));
        }

        return PathOf(Path.Combine(to, name));
    }

    /// <summary>Copies a file of configs/data here.</summary>
    public string CopyData(string name) => Write(name, File.ReadAllBytes(Repository.Data(name)));

    /// <summary>Writes study.yaml and runs a command on it, into <see cref="Out"/>.</summary>
    public Outcome Run(string command, string config, params string[] args) =>
        Command([command, Write("study.yaml", config), "--out", Out, .. args]);

    /// <summary>How to start the built program as a process in this folder, with no plugins of the user's.</summary>
    public ProcessStartInfo Program(params string[] args) =>
        new("dotnet", [Path.Combine(Repository.HostFolder, "sampling.dll"), .. args])
        {
            WorkingDirectory = Folder,
            Environment = { ["SAMPLING_HOME"] = PathOf("home"), ["SAMPLING_PLUGINS"] = "" },
        };

    public static Outcome Finish(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }

    public string Text(string output) => File.ReadAllText(Path.Combine(Out, output));

    public JsonNode Json(string output) => JsonNode.Parse(Text(output));

    /// <summary>The rows of a CSV output, read by a parser that is not ours.</summary>
    public List<CsvRow> Csv(string output)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(Path.Combine(Out, output))
        {
            Delimiters = [","],
            TrimWhiteSpace = false,
        };
        var (header, rows) = (parser.ReadFields(), new List<CsvRow>());
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(new(header.Zip(cells).ToDictionary()));
        }

        return rows;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

public sealed record CsvRow(Dictionary<string, string> Cells)
{
    public string this[string column] => Cells[column];

    public double Number(string column) => double.Parse(Cells[column], CultureInfo.InvariantCulture);
}
