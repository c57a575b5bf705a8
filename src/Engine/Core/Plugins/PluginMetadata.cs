using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Sampling.Engine.Core.Plugins;

/// <summary>A component as its assembly's metadata declares it.</summary>
/// <param name="Names">Its id and aliases.</param>
/// <param name="Interfaces">The names of the interfaces that it lists itself, or null if it may inherit more.</param>
internal sealed record DeclaredComponent(List<string> Names, List<string>? Interfaces);

/// <summary>
/// What a plugin's assembly says of itself, read without loading it, so that a run loads only the plugins that it uses.
/// </summary>
internal sealed record PluginMetadata(
    Version Version,
    Dictionary<string, Version> References,
    List<DeclaredComponent> Components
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

        var components = new List<DeclaredComponent>();
        foreach (var handle in reader.TypeDefinitions)
        {
            var type = reader.GetTypeDefinition(handle);
            foreach (var mark in type.GetCustomAttributes())
            {
                var attribute = reader.GetCustomAttribute(mark);
                if (
                    attribute.Constructor.Kind == HandleKind.MemberReference
                    && NameOf(reader, reader.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent)
                        == typeof(ComponentAttribute).FullName
                )
                {
                    components.Add(new(Names(reader.GetBlobReader(attribute.Value)), Interfaces(reader, type)));
                }
            }
        }

        return new(reader.GetAssemblyDefinition().Version, references, components);
    }

    private static string? NameOf(MetadataReader reader, EntityHandle handle)
    {
        if (handle.Kind != HandleKind.TypeReference)
        {
            return null;
        }

        var type = reader.GetTypeReference((TypeReferenceHandle)handle);
        return $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}";
    }

    private static List<string>? Interfaces(MetadataReader reader, TypeDefinition type)
    {
        if (NameOf(reader, type.BaseType) != "System.Object")
        {
            return null;
        }

        var names = new List<string>();
        foreach (var handle in type.GetInterfaceImplementations())
        {
            names.Add(NameOf(reader, reader.GetInterfaceImplementation(handle).Interface) ?? "");
        }

        return names;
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
