using Sampling.Engine.Analysis.Advising;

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
        if (type.IsArray)
        {
            return new(ValueForm.List, type.GetElementType()!);
        }

        if (type.IsGenericType && WrapperForm(type) is { } wrapper)
        {
            return new(wrapper, type.GenericTypeArguments[^1]);
        }

        return PlainForm(type) is { } form
            ? new(form, type)
            : throw new NotSupportedException(
                $"A config cannot give an option of the type {type.Name}. Use string, bool, int, long, double, an enum, IReadOnlyList, IReadOnlyDictionary, a record or a component."
            );
    }

    /// <summary>Whether a dictionary of such values may name a key alone.</summary>
    public static bool MayBeLeftOut(Type value) =>
        Nullable.GetUnderlyingType(value) is not null || value.IsDefined(typeof(OneOfAttribute), inherit: false);

    private static ValueForm? WrapperForm(Type type) =>
        type.GetGenericTypeDefinition() switch
        {
            var generic when generic == typeof(IReadOnlyList<>) => ValueForm.List,
            var generic when generic == typeof(IReadOnlyCollection<>) => ValueForm.List,
            var generic when generic == typeof(IEnumerable<>) => ValueForm.List,
            var generic when generic == typeof(IReadOnlyDictionary<,>) => type.GenericTypeArguments[0] == typeof(string)
                ? ValueForm.Map
                : null,
            var generic when generic == typeof(Located<>) => ValueForm.Located,
            var generic when generic.IsDefined(typeof(WrapsComponentAttribute), inherit: false) => ValueForm.Component,
            _ => null,
        };

    private static ValueForm? PlainForm(Type type) =>
        type switch
        {
            _ when type == typeof(string) => ValueForm.Text,
            _ when type == typeof(bool) => ValueForm.Flag,
            _ when type == typeof(int) || type == typeof(long) => ValueForm.Whole,
            _ when type == typeof(double) => ValueForm.Number,
            { IsEnum: true } => ValueForm.Choice,
            _ when ComponentKind.Of(type) is not null => ValueForm.Component,
            { IsClass: true, IsAbstract: false, IsGenericType: false } when type != typeof(object) => ValueForm.Record,
            _ => null,
        };

    public IEnumerable<string> Choices => Enum.GetNames(Type).Select(RecordShape.Kebab);
}

/// <summary>Marks a generic type that is written in a config as the component that it holds.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class WrapsComponentAttribute : Attribute;
