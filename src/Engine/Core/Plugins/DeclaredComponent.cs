namespace Sampling.Engine.Core.Plugins;

/// <summary>A component as its assembly's metadata declares it.</summary>
/// <param name="TypeName">The full name of its class, as XML documentation writes it.</param>
/// <param name="Names">Its id, then its aliases.</param>
/// <param name="Interfaces">The names of its interfaces, or null if it may inherit more than its assembly shows.</param>
internal sealed record DeclaredComponent(string TypeName, List<string> Names, List<string>? Interfaces)
{
    public string Id => Names[0];

    public bool IsNamed(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public bool MayBe(Type contract) => Interfaces?.Contains(contract.FullName!.Replace('+', '.')) ?? true;
}
