using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The units that meet some conditions.</summary>
/// <param name="Holds">Whether each row does, or null where a column that would tell is missing.</param>
/// <param name="Words">The conditions as a phrase, such as "job 'yes'".</param>
/// <param name="Columns">The columns that tell.</param>
internal sealed record Subpopulation(bool?[] Holds, string Words, IReadOnlyList<string> Columns)
{
    /// <summary>Null if there are no conditions.</summary>
    public static Subpopulation? Of(
        IReadOnlyList<KeyValuePair<string, ConditionSection>> conditions,
        Observations observations,
        Dispositions dispositions,
        MissingCodes codes,
        IDiagnostics diagnostics
    )
    {
        if (conditions.Count == 0)
        {
            return null;
        }

        var holds = new bool?[observations.Count];
        Array.Fill(holds, true);
        foreach (var (name, condition) in conditions)
        {
            var column = observations.Noted(name);
            var meets = Test(column, condition, dispositions, codes, diagnostics);
            for (var row = 0; row < holds.Length; row++)
            {
                // One condition that fails settles it, even if another is not known.
                holds[row] &= meets(row);
            }
        }

        var words = Prose.List(conditions.Select(condition => InWords(condition.Key, condition.Value)));
        return Enumerable.Range(0, holds.Length).Any(row => holds[row] == true && dispositions.IsMeasured(row))
            ? new(holds, words, [.. conditions.Select(condition => condition.Key)])
            : throw new InputException(
                $"no measured unit has {words}, so there is nothing to estimate from. Check `where`."
            );
    }

    private static Func<int, bool?> Test(
        FieldColumn column,
        ConditionSection condition,
        Dispositions dispositions,
        MissingCodes codes,
        IDiagnostics diagnostics
    )
    {
        var labels = codes.Labels(column);
        foreach (
            var label in (condition.Is ?? [])
                .Concat(condition.Not ?? [])
                .Where(label => !labels.Labels.Any(seen => AreAlike(seen, label)))
        )
        {
            diagnostics.Warn(
                $"`where` names {column.Name} '{label}', which no sampled unit has. {Spelling.Suggest(label, labels.Labels)}"
            );
        }

        bool IsAmong(IReadOnlyList<string> listed, string label) => listed.Any(other => AreAlike(label, other));
        bool?[] ofLabels =
        [
            .. labels.Labels.Select(label =>
                label == ""
                    ? (bool?)null
                    : (condition.Is is null || IsAmong(condition.Is, label)) && !IsAmong(condition.Not ?? [], label)
            ),
        ];
        if (condition is { AtLeast: null, AtMost: null })
        {
            return row => ofLabels[labels.Codes[row]];
        }

        var numbers = column.Numbers(row => dispositions.IsMeasured(row) && ofLabels[labels.Codes[row]] == true);
        return row =>
            ofLabels[labels.Codes[row]] & !(numbers[row] < condition.AtLeast || numbers[row] > condition.AtMost);
    }

    // A program that writes 1 as 1.0 means the same code.
    private static bool AreAlike(string seen, string listed) =>
        seen.Equals(listed, StringComparison.OrdinalIgnoreCase)
        || (
            seen.Contains('.')
            && Cells.TryNumber(seen, out var one)
            && Cells.TryNumber(listed, out var other)
            && one == other
        );

    private static string InWords(string column, ConditionSection condition)
    {
        static string Either(IReadOnlyList<string> labels) => string.Join(" or ", labels.Select(label => $"'{label}'"));
        string?[] parts =
        [
            condition.Is is { } listed ? Either(listed) : null,
            condition.Not is { } excluded ? $"other than {Either(excluded)}" : null,
            condition.AtLeast is { } least ? FormattableString.Invariant($"at least {least}") : null,
            condition.AtMost is { } most ? FormattableString.Invariant($"at most {most}") : null,
        ];
        return $"{column} {string.Join(" and ", parts.OfType<string>())}";
    }
}
