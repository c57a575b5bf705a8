using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Sampling.Engine.Core.Config;

/// <summary>The keys of an options record or a section: the parameters of its constructor.</summary>
internal sealed class RecordShape
{
    private static readonly ConcurrentDictionary<Type, RecordShape> Shapes = new();

    private RecordShape(Type type)
    {
        Type = type;
        Constructor = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length)
            ?? throw new NotSupportedException($"{type.Name} has no public constructor, so a config cannot give it.");
        Options = [.. Constructor.GetParameters().Select(parameter => new RecordKey(type, parameter))];
    }

    public Type Type { get; }

    public ConstructorInfo Constructor { get; }

    public IReadOnlyList<RecordKey> Options { get; }

    /// <summary>Whether the record is written as the value of just one of its options.</summary>
    public bool IsOneOf => Type.IsDefined(typeof(OneOfAttribute));

    public static RecordShape Of(Type type) => Shapes.GetOrAdd(type, static type => new(type));

    public static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);
}

/// <summary>One key of a record.</summary>
internal sealed class RecordKey(Type record, ParameterInfo parameter)
{
    private readonly object[] _marks = parameter.GetCustomAttributes(inherit: false);

    public string Key { get; } = RecordShape.Kebab(parameter.Name!);

    public Type Type => parameter.ParameterType;

    public bool IsRequired => !parameter.HasDefaultValue && Mark<DefaultComponentAttribute>() is null;

    public object? Default
    {
        get
        {
            if (!parameter.HasDefaultValue || parameter.DefaultValue is not { } value)
            {
                return null;
            }

            return ValueShape.Of(Type) is { Form: ValueForm.Choice } choice ? Enum.ToObject(choice.Type, value) : value;
        }
    }

    public string Summary => XmlDocs.Parameter(record, parameter.Name!);

    public IEnumerable<ValidationAttribute> Rules => _marks.OfType<ValidationAttribute>();

    public T? Mark<T>()
        where T : Attribute => _marks.OfType<T>().FirstOrDefault();
}

/// <summary>Marks the option that takes the file format, whose own options are the record's remaining keys.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class FormatOfPathAttribute : Attribute;
