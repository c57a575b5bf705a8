using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>A component, with what it was built from.</summary>
/// <param name="Value">The component.</param>
/// <param name="Info">Its registration.</param>
/// <param name="Place">Where the config names it; null for a default.</param>
/// <param name="Resolved">
/// Its type and options with the defaults filled in, which bind to the same component again. Copy it before you add it
/// to other JSON.
/// </param>
/// <param name="Parts">It and every component nested in it, for citations.</param>
internal sealed record Configured<T>(
    T Value,
    ComponentInfo Info,
    string? Place,
    JsonObject Resolved,
    IReadOnlyList<ComponentInfo> Parts
)
{
    public string Id => Info.Id;

    /// <summary>
    /// Calls the component, and gives its line in the config to any mistake that comes back without a place.
    /// </summary>
    public TResult Use<TResult>(Func<T, TResult> call) => Places.At(Place, () => call(Value));
}

/// <summary>A value of a section together with its place, for messages that come after binding.</summary>
internal sealed record Located<T>(T Value, string? Place);

internal static class Places
{
    /// <inheritdoc cref="At{T}"/>
    public static void At(string? place, Action call) => At(place, () =>
        {
            call();
            return true;
        });

    /// <summary>Gives a place to any mistake that the call reports without one.</summary>
    public static T At<T>(string? place, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (InputException error) when (place is not null && error.Problems.Any(problem => problem.Place is null))
        {
            throw error is NotApplicableException
                ? new NotApplicableException(error.Problems[0].Message, place)
                : new InputException([
                    .. error.Problems.Select(problem => problem with { Place = problem.Place ?? place }),
                ]);
        }
    }
}
