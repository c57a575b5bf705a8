using System.Reflection;
using System.Reflection.Emit;

namespace Sampling.Tests;

/// <summary>Finds the types that a compiled type uses, in its signatures and in the bodies of its methods.</summary>
internal static class CompiledReferences
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value);

    public static IEnumerable<Type> Of(Type type)
    {
        var methods = type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)).ToList();
        IEnumerable<MemberInfo> members =
        [
            .. type.GetInterfaces(),
            type.BaseType,
            .. type.GetFields(Declared),
            .. methods,
            .. methods.SelectMany(Operands),
        ];
        return members.SelectMany(TypesOf).SelectMany(Parts).Distinct();
    }

    private static IEnumerable<Type> TypesOf(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            MethodInfo method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. Parameters(method),
                .. method.GetGenericArguments(),
            ],
            ConstructorInfo constructor => [constructor.DeclaringType, .. Parameters(constructor)],
            _ => [],
        };

    private static IEnumerable<Type> Parameters(MethodBase method) =>
        method.GetParameters().Select(parameter => parameter.ParameterType);

    private static IEnumerable<Type> Parts(Type type) =>
        type switch
        {
            null or { IsGenericParameter: true } => [],
            { HasElementType: true } => Parts(type.GetElementType()),
            _ => type.GenericTypeArguments.SelectMany(Parts).Append(type),
        };

    // ECMA-335, III.1.2: an instruction is a code of one or two bytes, and then its operand.
    private static IEnumerable<MemberInfo> Operands(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length; )
        {
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (
                code.OperandType
                is OperandType.InlineField
                    or OperandType.InlineMethod
                    or OperandType.InlineType
                    or OperandType.InlineTok
            )
            {
                var ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : null;
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(body, at),
                    method.DeclaringType.GetGenericArguments(),
                    ofMethod
                );
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }
}
