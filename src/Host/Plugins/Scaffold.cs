using System.Text.RegularExpressions;
using Sampling.Engine.Core.Config;

namespace Sampling.Host;

/// <summary>
/// Writes a plugin project from the same files as the <c>dotnet new</c> template, with the assemblies that it builds
/// against.
/// </summary>
internal static partial class Scaffold
{
    private const string NameToken = "Example.Plugin",
        IdToken = "my-component";

    public static IReadOnlyList<string> Kinds { get; } = ["design", "estimator", "correlation-model", "weight-rule"];

    /// <returns>The id of the project's component.</returns>
    public static string Write(string name, string folder, string kind)
    {
        if (
            !ValidName().IsMatch(name)
            || File.Exists(Path.Combine(AppContext.BaseDirectory, name + ".dll"))
            || name.Equals("Sampling", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new InputException(
                $"'{name}' cannot name a plugin. Use a name of your own, of words that start with a capital letter, joined by dots, such as Acme.Designs."
            );
        }

        kind = Kinds.FirstOrDefault(known =>
            known == kind || known.StartsWith(kind.TrimEnd('s') + "-", StringComparison.Ordinal)
        ) ?? throw new InputException($"there is no template for '{kind}'. {Spelling.Suggest(kind, Kinds)}");
        var id = string.Join('-', name.Split('.', '_').Select(RecordShape.Kebab));
        var assembly = typeof(Scaffold).Assembly;
        var files = assembly
            .GetManifestResourceNames()
            .Select(resource => (Resource: resource, Parts: resource.Replace('\\', '/').Split('/', 2)))
            .Where(file => file.Parts[0] == "common" || file.Parts[0] == kind)
            .ToDictionary(
                file => Path.Combine(folder, file.Parts[1].Replace(NameToken, name, StringComparison.Ordinal)),
                file => file.Resource
            );
        if (files.Keys.Append(Path.Combine(folder, "lib")).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(
                "this is already there, and would be overwritten. Choose another folder with --out.",
                taken
            );
        }

        foreach (var (path, resource) in files)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(
                path,
                reader
                    .ReadToEnd()
                    .Replace(IdToken, id, StringComparison.Ordinal)
                    .Replace(NameToken, name, StringComparison.Ordinal)
            );
        }

        // The contracts for the plugin, and the engine with its libraries for the plugin's test.
        var lib = Directory.CreateDirectory(Path.Combine(folder, "lib")).FullName;
        foreach (
            var file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file => Library().IsMatch(Path.GetFileName(file)))
        )
        {
            File.Copy(file, Path.Combine(lib, Path.GetFileName(file)));
        }

        return id;
    }

    // Every C# keyword is in lower case, so such a name is a valid namespace.
    [GeneratedRegex(@"^[A-Z][A-Za-z0-9_]*(\.[A-Z][A-Za-z0-9_]*)*\z")]
    private static partial Regex ValidName();

    [GeneratedRegex(@"^(Sampling\.(Abstractions|Numerics|Engine|Testing)\.(dll|xml)|(?!sampling\.dll).*\.dll)$")]
    private static partial Regex Library();
}
