namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Names units in a message.</summary>
internal static class NamedUnits
{
    public const int MostNamed = 20;

    /// <summary>As in "unit 'a'" or "units 'a', 'b' and 7 more".</summary>
    public static string Of<T>(IReadOnlyCollection<T> units, Func<T, string> id)
    {
        var named = string.Join(", ", units.Take(MostNamed).Select(unit => $"'{id(unit)}'"));
        var more = units.Count > MostNamed ? $" and {units.Count - MostNamed} more" : "";
        return $"{(units.Count == 1 ? "unit" : "units")} {named}{more}";
    }
}
