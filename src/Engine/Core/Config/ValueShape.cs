using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Core.Config;

internal enum ValueForm
{
    Text,
    Flag,
    Whole,
    Number,
    Choice,
    List,
    Map,
    Component,
    Located,
    Record,
}

/// <summary>How a C# type is written in a config.</summary>
/// <param name="Form">The way it is written.</param>
/// <param name="Type">
/// The type without its nullability; for a list, a map, a component or a located value, the type inside.
/// </param>
internal sealed record ValueShape(ValueForm Form, Type Type)
{
    public static ValueShape Of(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return type == typeof(string) ? new(ValueForm.Text, type)
            : type == typeof(bool) ? new(ValueForm.Flag, type)
            : type == typeof(int) || type == typeof(long) ? new(ValueForm.Whole, type)
            : type == typeof(double) ? new(ValueForm.Number, type)
            : type.IsEnum ? new(ValueForm.Choice, type)
            : type.IsArray ? new(ValueForm.List, type.GetElementType()!)
            : generic == typeof(IReadOnlyList<>)
            || generic == typeof(IReadOnlyCollection<>)
            || generic == typeof(IEnumerable<>)
                ? new(ValueForm.List, type.GenericTypeArguments[0])
            : generic == typeof(IReadOnlyDictionary<,>) && type.GenericTypeArguments[0] == typeof(string)
                ? new(ValueForm.Map, type.GenericTypeArguments[1])
            : generic == typeof(Configured<>) ? new(ValueForm.Component, type.GenericTypeArguments[0])
            : generic == typeof(Located<>) ? new(ValueForm.Located, type.GenericTypeArguments[0])
            : ComponentKind.Of(type) is not null ? new(ValueForm.Component, type)
            : type is { IsClass: true, IsAbstract: false, IsGenericType: false } && type != typeof(object)
                ? new(ValueForm.Record, type)
            : throw new NotSupportedException(
                $"A config cannot give an option of the type {type.Name}. Use string, bool, int, long, double, an enum, IReadOnlyList, IReadOnlyDictionary, a record or a component."
            );
    }

    public IEnumerable<string> Choices => Enum.GetNames(Type).Select(RecordShape.Kebab);
}
