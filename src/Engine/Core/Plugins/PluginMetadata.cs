using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Sampling.Engine.Core.Plugins;

/// <summary>
/// What a plugin's assembly says of itself, read without loading it, so that a run loads only the plugins that it uses.
/// </summary>
/// <param name="Version">Its version, with any pre-release label.</param>
/// <param name="References">The assemblies that it references, with their versions.</param>
/// <param name="Components">Its components.</param>
/// <param name="MentionsTasks">False if none of them can be a task.</param>
internal sealed record PluginMetadata(
    string Version,
    Dictionary<string, Version> References,
    List<DeclaredComponent> Components,
    bool MentionsTasks
)
{
    /// <exception cref="BadImageFormatException">The file is not a .NET assembly.</exception>
    public static PluginMetadata Read(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } reader)
        {
            throw new BadImageFormatException("It holds no .NET metadata.");
        }

        var references = new Dictionary<string, Version>();
        foreach (var handle in reader.AssemblyReferences)
        {
            var reference = reader.GetAssemblyReference(handle);
            references[reader.GetString(reference.Name)] = reference.Version;
        }

        return new(
            PluginVersion.Of(reader.GetAssemblyDefinition().Version, InformationalVersion(reader)),
            references,
            ComponentsOf(reader),
            ReferencesTaskContract(reader)
        );
    }

    /// <summary>The same for components that are already loaded.</summary>
    public static PluginMetadata Of(Assembly assembly, IEnumerable<Type> components)
    {
        static DeclaredComponent Declared(Type type)
        {
            var mark = type.GetCustomAttribute<ComponentAttribute>()!;
            List<string> interfaces =
            [
                .. type.GetInterfaces().Select(contract => contract.FullName?.Replace('+', '.') ?? ""),
            ];
            return new(type.FullName!.Replace('+', '.'), [mark.Id, .. mark.Aliases], interfaces);
        }

        return new(PluginVersion.Of(assembly), [], [.. components.Select(Declared)], MentionsTasks: true);
    }

    private static string? InformationalVersion(MetadataReader reader)
    {
        foreach (var mark in reader.GetAssemblyDefinition().GetCustomAttributes())
        {
            var attribute = reader.GetCustomAttribute(mark);
            if (IsOfType(reader, attribute, typeof(AssemblyInformationalVersionAttribute)))
            {
                var blob = reader.GetBlobReader(attribute.Value);
                blob.ReadUInt16();
                return blob.ReadSerializedString();
            }
        }

        return null;
    }

    private static List<DeclaredComponent> ComponentsOf(MetadataReader reader)
    {
        var components = new List<DeclaredComponent>();
        foreach (var handle in reader.TypeDefinitions)
        {
            var type = reader.GetTypeDefinition(handle);
            foreach (var mark in type.GetCustomAttributes())
            {
                var attribute = reader.GetCustomAttribute(mark);
                if (IsOfType(reader, attribute, typeof(ComponentAttribute)))
                {
                    components.Add(
                        new(
                            FullName(reader, type),
                            Names(reader.GetBlobReader(attribute.Value)),
                            Interfaces(reader, type)
                        )
                    );
                }
            }
        }

        return components;
    }

    private static bool IsOfType(MetadataReader reader, CustomAttribute attribute, Type type)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
        {
            return false;
        }

        var constructor = reader.GetMemberReference((MemberReferenceHandle)attribute.Constructor);
        return NameOf(reader, constructor.Parent) == type.FullName;
    }

    // A task whose base class is in another assembly still has the context or the output in a signature.
    private static bool ReferencesTaskContract(MetadataReader reader)
    {
        foreach (var handle in reader.TypeReferences)
        {
            var name = reader.GetTypeReference(handle).Name;
            if (
                reader.StringComparer.Equals(name, nameof(TaskContext))
                || reader.StringComparer.Equals(name, nameof(TaskOutput))
            )
            {
                return true;
            }
        }

        return false;
    }

    private static string FullName(MetadataReader reader, TypeDefinition type)
    {
        var outer = type.IsNested
            ? FullName(reader, reader.GetTypeDefinition(type.GetDeclaringType()))
            : reader.GetString(type.Namespace);
        return $"{outer}.{reader.GetString(type.Name)}".TrimStart('.');
    }

    private static string? NameOf(MetadataReader reader, EntityHandle handle)
    {
        // A plugin may declare a kind of its own.
        if (handle is { Kind: HandleKind.TypeDefinition, IsNil: false })
        {
            return FullName(reader, reader.GetTypeDefinition((TypeDefinitionHandle)handle));
        }

        if (handle.Kind != HandleKind.TypeReference)
        {
            return null;
        }

        var type = reader.GetTypeReference((TypeReferenceHandle)handle);
        return $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}";
    }

    private static List<string>? Interfaces(MetadataReader reader, TypeDefinition type)
    {
        if (Inherited(reader, type.BaseType) is not { } names)
        {
            return null;
        }

        foreach (var handle in type.GetInterfaceImplementations())
        {
            names.Add(NameOf(reader, reader.GetInterfaceImplementation(handle).Interface) ?? "");
        }

        return names;
    }

    // Null for a generic base class, or one of another assembly.
    private static List<string>? Inherited(MetadataReader reader, EntityHandle baseType)
    {
        if (baseType is { Kind: HandleKind.TypeDefinition, IsNil: false })
        {
            return Interfaces(reader, reader.GetTypeDefinition((TypeDefinitionHandle)baseType));
        }

        return NameOf(reader, baseType) == "System.Object" ? [] : null;
    }

    // ECMA-335, II.23.3: a prolog, the id, then named arguments, each a string or an array of strings.
    private static List<string> Names(BlobReader blob)
    {
        blob.ReadUInt16();
        List<string> names = [blob.ReadSerializedString() ?? ""];
        for (int named = blob.ReadUInt16(); named > 0; named--)
        {
            blob.ReadByte();
            var isArray = blob.ReadSerializationTypeCode() == SerializationTypeCode.SZArray;
            if (isArray)
            {
                blob.ReadSerializationTypeCode();
            }

            var property = blob.ReadSerializedString();
            for (var count = isArray ? blob.ReadInt32() : 1; count > 0; count--)
            {
                if (blob.ReadSerializedString() is { } text && property == nameof(ComponentAttribute.Aliases))
                {
                    names.Add(text);
                }
            }
        }

        return names;
    }
}
