namespace Sampling.Engine.Core.Results;

/// <summary>Words for people to read.</summary>
internal static class Prose
{
    /// <summary>One or more items as "a, b and c".</summary>
    public static string List(IEnumerable<string> items) =>
        items.ToList() switch
        {
            [var only] => only,
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };
}
