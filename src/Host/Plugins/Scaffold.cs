using System.Text.RegularExpressions;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Host;

/// <summary>
/// Writes a plugin project from the same files as the <c>dotnet new</c> template, with the assemblies that it builds
/// against.
/// </summary>
internal static partial class Scaffold
{
    private const string NameToken = "Example.Plugin",
        IdToken = "my-component",
        VersionToken = "SAMPLING_VERSION";

    private const string CommonFolder = "common";

    public const string DefaultKind = "design";

    /// <summary>The kinds that have a template: each is a folder under <c>templates/plugin</c>.</summary>
    public static IEnumerable<string> Kinds =>
        Templates.Select(file => file.Folder).Except([CommonFolder]).Order(StringComparer.Ordinal);

    private static IEnumerable<TemplateFile> Templates =>
        typeof(Scaffold).Assembly.GetManifestResourceNames().Select(resource => new TemplateFile(resource));

    /// <returns>The id of the project's component.</returns>
    public static string Write(string name, string folder, string kind)
    {
        CheckName(name);
        var template = TemplateOf(kind);
        var id = string.Join('-', name.Split('.', '_').Select(RecordShape.Kebab));
        string Filled(string text) =>
            text.Replace(VersionToken, Manifest.ProgramVersion, StringComparison.Ordinal)
                .Replace(IdToken, id, StringComparison.Ordinal)
                .Replace(NameToken, name, StringComparison.Ordinal);

        var files = Templates
            .Where(file => file.Folder == CommonFolder || file.Folder == template)
            .ToDictionary(file => Path.Combine(folder, Filled(file.Name)));
        var lib = Path.Combine(folder, "lib");
        if (files.Keys.Append(lib).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(
                "this is already there, and would be overwritten. Choose another folder with --out.",
                taken
            );
        }

        foreach (var (path, file) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(path, Filled(file.Text()));
        }

        CopyLibraries(lib);
        return id;
    }

    private static void CheckName(string name)
    {
        var isOurs =
            File.Exists(Path.Combine(AppContext.BaseDirectory, name + ".dll"))
            || name.Equals("Sampling", StringComparison.OrdinalIgnoreCase);
        if (!ValidName().IsMatch(name) || isOurs)
        {
            throw new InputException(
                $"'{name}' cannot name a plugin. Use a name of your own, of words that start with a capital "
                    + "letter, joined by dots, such as Acme.Designs."
            );
        }
    }

    private static string TemplateOf(string kind) =>
        Kinds.FirstOrDefault(known =>
            known == kind || known.StartsWith(kind.TrimEnd('s') + "-", StringComparison.Ordinal)
        ) ?? throw new InputException($"there is no template for '{kind}'. {Spelling.Suggest(kind, Kinds)}");

    // The contracts for the plugin, and the engine with its libraries for the plugin's test.
    private static void CopyLibraries(string lib)
    {
        Directory.CreateDirectory(lib);
        foreach (
            var file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file => Library().IsMatch(Path.GetFileName(file)))
        )
        {
            File.Copy(file, Path.Combine(lib, Path.GetFileName(file)));
        }
    }

    // Every C# keyword is in lower case, so such a name is a valid namespace.
    [GeneratedRegex(@"^[A-Z][A-Za-z0-9_]*(\.[A-Z][A-Za-z0-9_]*)*\z")]
    private static partial Regex ValidName();

    [GeneratedRegex(@"^(Sampling\.(Abstractions|Numerics|Engine|Testing)\.(dll|xml)|(?!sampling\.dll).*\.dll)$")]
    private static partial Regex Library();

    /// <summary>An embedded file, named by its path under <c>templates/plugin</c>.</summary>
    private sealed record TemplateFile(string Resource)
    {
        public string Folder => Resource.Split('/', '\\')[0];

        public string Name => Resource[(Folder.Length + 1)..].Replace('\\', '/');

        public string Text()
        {
            using var reader = new StreamReader(typeof(Scaffold).Assembly.GetManifestResourceStream(Resource)!);
            return reader.ReadToEnd();
        }
    }
}
