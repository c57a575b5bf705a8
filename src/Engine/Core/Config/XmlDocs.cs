using System.Collections.Concurrent;
using System.Reflection;
using System.Xml;
using System.Xml.Linq;

namespace Sampling.Engine.Core.Config;

/// <summary>
/// Reads the XML documentation that the compiler wrote beside an assembly. Text that is not there is empty.
/// </summary>
internal static class XmlDocs
{
    private static readonly ConcurrentDictionary<Assembly, Dictionary<string, XElement>> Files = new();

    public static string Summary(Type type) => Plain(Member(type)?.Element("summary"));

    /// <summary>The summary of a type whose assembly need not be loaded.</summary>
    public static string Summary(string assemblyPath, string typeName) =>
        Plain(Read(assemblyPath).GetValueOrDefault($"T:{typeName}")?.Element("summary"));

    public static string Remarks(Type type) => Plain(Member(type)?.Element("remarks"));

    public static string Parameter(Type record, string name) =>
        Plain(Member(record)?.Elements("param").FirstOrDefault(element => (string?)element.Attribute("name") == name));

    private static XElement? Member(Type type) =>
        Files
            .GetOrAdd(type.Assembly, assembly => Read(assembly.Location))
            .GetValueOrDefault($"T:{type.FullName?.Replace('+', '.')}");

    private static Dictionary<string, XElement> Read(string assemblyPath)
    {
        // A program that is published as a single file has no path.
        if (assemblyPath == "")
        {
            return [];
        }

        try
        {
            using var file = File.OpenRead(Path.ChangeExtension(assemblyPath, ".xml"));
            return XDocument
                .Load(file, LoadOptions.PreserveWhitespace)
                .Descendants("member")
                .DistinctBy(member => (string?)member.Attribute("name"))
                .ToDictionary(member => (string?)member.Attribute("name") ?? "");
        }
        catch (Exception error) when (error is IOException or XmlException)
        {
            return [];
        }
    }

    private static string Plain(XElement? element) =>
        element is null
            ? ""
            : string.Join(' ', Flatten(element).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string Flatten(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { Name.LocalName: "c" } code => $"`{code.Value}`",
            XElement { Name.LocalName: "paramref" } reference =>
                $"`{RecordShape.Kebab((string?)reference.Attribute("name") ?? "")}`",
            XElement { IsEmpty: true } link => (
                (string?)link.Attribute("cref") ?? (string?)link.Attribute("langword") ?? " "
            )
                .Split('(')[0]
                .Split('.')[^1],
            XElement element => string.Concat(element.Nodes().Select(Flatten)),
            _ => "",
        };
}
