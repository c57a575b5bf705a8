namespace Sampling.Engine.Tasks.Estimate;

/// <summary>A sign that a question does not apply to some units: whole labels of another column have no value.</summary>
/// <param name="Column">That column.</param>
/// <param name="Silent">Its labels whose units all lack a value.</param>
internal sealed record SkipPattern(string Column, IReadOnlyList<string> Silent)
{
    // A column with more labels holds names or amounts. A larger file is not searched beyond the columns in use.
    private const int MostLabels = 12;
    private const int MostRows = 50_000;
    private const int MostColumns = 60;

    /// <param name="observations">The columns.</param>
    /// <param name="named">The columns that make domains, which are tried first.</param>
    /// <param name="isAsked">Whether a row should have a value.</param>
    /// <param name="missing">The rows that should and do not, ascending.</param>
    public static SkipPattern? Find(
        Observations observations,
        IEnumerable<string> named,
        Func<int, bool> isAsked,
        List<int> missing
    )
    {
        var names = observations.File?.Columns.Names ?? (observations.IsSurvey ? observations.AsFrame.Columns : []);
        var isSmall =
            (observations.File?.Columns.Count ?? observations.Count) <= MostRows && names.Count <= MostColumns;
        return named
            .Select(observations.Known)
            .Concat(isSmall ? names.Where(name => name != "").Select(observations.Unchecked) : [])
            .Select(column => In(column, isAsked, missing))
            .FirstOrDefault(pattern => pattern is not null);
    }

    /// <summary>What the user can do, as sentences.</summary>
    public string Advice(string variable)
    {
        var labels = string.Join(", ", Silent);
        return $"No unit with {Column} '{string.Join("' or '", Silent)}' has a value. If '{variable}' does not apply to "
            + $"them, write it as {{name: {variable}, where: {{{Column}: {{not: [{labels}]}}}}}}. If they are not of the "
            + $"population at all, write `status: {{column: {Column}, ineligible: [{labels}]}}`.";
    }

    private static SkipPattern? In(FieldColumn column, Func<int, bool> isAsked, List<int> missing)
    {
        var labels = MissingCodes.None.Labels(column);
        if (labels.Labels.Count > MostLabels)
        {
            return null;
        }

        var asked = Enumerable.Range(0, column.Count).Where(isAsked).CountBy(row => labels.Codes[row]).ToDictionary();
        var silent = missing
            .CountBy(row => labels.Codes[row])
            .Where(label => labels.Labels[label.Key] != "" && label.Value > 1 && label.Value == asked[label.Key])
            .ToList();
        return 2 * silent.Sum(label => label.Value) > missing.Count
            ? new(column.Name, silent.ConvertAll(label => labels.Labels[label.Key]))
            : null;
    }
}
