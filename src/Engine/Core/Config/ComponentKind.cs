using System.Reflection;

namespace Sampling.Engine.Core.Config;

/// <summary>A contract that components implement, with its name on the command line.</summary>
internal sealed record ComponentKind(string Name, Type Contract)
{
    private static readonly Lazy<ComponentKind[]> Known = new(() =>
        [
            .. typeof(IDesign)
                .Assembly.GetExportedTypes()
                .Select(Of)
                .OfType<ComponentKind>()
                .OrderBy(kind => kind.Name, StringComparer.Ordinal),
        ]
    );

    public static IReadOnlyList<ComponentKind> All => Known.Value;

    /// <summary>The name in a sentence.</summary>
    public string Words => Name.Replace('-', ' ');

    public static ComponentKind? Of(Type type) =>
        type.IsInterface && type.GetCustomAttribute<ComponentKindAttribute>() is { } mark ? new(mark.Name, type) : null;

    /// <summary>The kind that the user typed, in the singular or plural, or by its first word.</summary>
    public static ComponentKind Named(string typed)
    {
        var name = typed.ToLowerInvariant().Replace(' ', '-').TrimEnd('s');
        return All.FirstOrDefault(kind =>
            kind.Name == name || kind.Name.Split('-').Contains(name) && name != "rule" && name != "estimator"
        )
            ?? throw new InputException(
                $"unknown kind '{typed}'. {Spelling.Suggest(typed, All.Select(kind => kind.Name))}"
            );
    }
}
