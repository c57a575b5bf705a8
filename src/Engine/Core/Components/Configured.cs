using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

/// <summary>A component, with what it was built from.</summary>
/// <param name="Value">The component.</param>
/// <param name="Info">Its registration.</param>
/// <param name="Place">Where the config names it; null for a default.</param>
/// <param name="Resolved">
/// Its type and options with the defaults filled in, which bind to the same component again. Copy it before you add it
/// to other JSON.
/// </param>
/// <param name="Parts">It and every component nested in it, for citations.</param>
/// <param name="Columns">The columns that its options name, and those of the nested components.</param>
[WrapsComponent]
internal sealed record Configured<T>(
    T Value,
    ComponentInfo Info,
    string? Place,
    JsonObject Resolved,
    IReadOnlyList<ComponentInfo> Parts,
    IReadOnlyList<ColumnUse> Columns
)
{
    public string Id => Info.Id;

    /// <summary>
    /// Calls the component, and gives its line in the config to any mistake that comes back without a place.
    /// </summary>
    public TResult Use<TResult>(Func<T, TResult> call) => Places.At(Place, () => call(Value));
}
