// An MSBuild task, which Notices.targets compiles when it first needs it. It may use only .NET Standard 2.0.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>Writes the notices of the packages that some dependency files list.</summary>
public sealed class WriteNotices : Microsoft.Build.Utilities.Task
{
    private static readonly Regex Listed = new Regex(
        @"""(runtimepack\.)?(?<id>[^""/]+)/(?<version>[^""/]+)"":\s*\{\s*""type"":\s*""(package|runtimepack)"""
    );
    private static readonly Regex NoticeFile = new Regex("licen[cs]e|notice|copying", RegexOptions.IgnoreCase);

    /// <summary>The deps.json of the program and of each plugin.</summary>
    [Required]
    public string[] DependencyFiles { get; set; }

    /// <summary>The folders that packages are restored to.</summary>
    [Required]
    public string[] PackageFolders { get; set; }

    /// <summary>The folders that hold the standard licences, each in a file of its SPDX name.</summary>
    [Required]
    public string[] LicenceFolders { get; set; }

    /// <summary>A file with the id and the SPDX name, on a line, of each package that only links to its licence.</summary>
    [Required]
    public string KnownLicences { get; set; }

    [Required]
    public string File { get; set; }

    public override bool Execute()
    {
        var text = new StringBuilder(
            "Third-party notices\n\nSampling ships with the packages below. Each is in files of its own,\n"
                + "which you may replace with another build. The licence texts follow the list.\n"
        );
        var texts = new List<KeyValuePair<string, string>>();
        foreach (var folder in PackagesInUse())
        {
            Describe(folder, text, texts);
        }

        foreach (var same in texts.GroupBy(entry => entry.Value, entry => entry.Key))
        {
            text.Append(
                "\n" + new string('=', 80) + "\n" + string.Join("\n", same.Distinct()) + "\n\n" + same.Key + "\n"
            );
        }

        System.IO.File.WriteAllText(File, text.ToString());
        return true;
    }

    private static string Read(string path) => System.IO.File.ReadAllText(path).Replace("\r\n", "\n").Trim();

    private IEnumerable<string> PackagesInUse() =>
        DependencyFiles
            .SelectMany(path => Listed.Matches(Read(path)).Cast<Match>())
            .Select(match => Path.Combine(match.Groups["id"].Value, match.Groups["version"].Value).ToLowerInvariant())
            .Distinct()
            .OrderBy(package => package, StringComparer.Ordinal)
            .Select(package =>
                PackageFolders.Select(root => Path.Combine(root, package)).FirstOrDefault(Directory.Exists)
                ?? throw new DirectoryNotFoundException($"The package {package} has not been restored.")
            );

    private void Describe(string folder, StringBuilder text, List<KeyValuePair<string, string>> texts)
    {
        var metadata = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Root.Elements().First();
        XElement Element(string key) => metadata.Elements().FirstOrDefault(element => element.Name.LocalName == key);
        var id = Element("id").Value;
        var stated = Element("license");
        var isInFile = (string)stated?.Attribute("type") == "file";
        var licence = isInFile ? null : stated?.Value ?? KnownLicence(id);
        var ownFiles = Directory
            .GetFiles(folder)
            .Where(path => NoticeFile.IsMatch(Path.GetFileName(path)))
            .Concat(isInFile ? new[] { Path.Combine(folder, stated.Value.Replace('\\', '/')) } : new string[0])
            .OrderBy(path => path, StringComparer.Ordinal)
            .ToList();
        if (licence == null && ownFiles.Count == 0)
        {
            texts.Add(new KeyValuePair<string, string>(id, $"The text is at {Element("licenseUrl")?.Value}"));
        }

        text.Append($"\n{id} {Element("version").Value}\n  Licence: {licence ?? "its own, below"}\n");
        text.Append($"  {(Element("copyright")?.Value ?? "Copyright " + Element("authors").Value).Trim()}\n");
        var source = (string)Element("repository")?.Attribute("url") ?? Element("projectUrl")?.Value;
        text.Append(source == null ? "" : $"  Source: {source}\n");
        texts.AddRange(
            ownFiles.Select(path => new KeyValuePair<string, string>($"{id}: {Path.GetFileName(path)}", Read(path)))
        );
        var names = Regex.Split(licence ?? "", @"[()\s]+").Except(new[] { "", "AND", "OR", "WITH" });
        texts.AddRange(names.Select(name => new KeyValuePair<string, string>(name, StandardText(name))));
    }

    private string KnownLicence(string id) =>
        Read(KnownLicences).Split('\n').FirstOrDefault(line => line.StartsWith(id + " "))?.Substring(id.Length + 1);

    private string StandardText(string name)
    {
        var file = Regex.Replace(name, "-(only|or-later)$", "");
        var path = LicenceFolders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(System.IO.File.Exists);
        return path == null ? $"The text is at https://spdx.org/licenses/{name}.html" : Read(path);
    }
}
