using System.Globalization;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Frames;

/// <summary>
/// A file's column names, made distinct. Columns that share a name are numbered, as <c>unit_1</c> and <c>unit_2</c>, so
/// that the shared name is a mistake only where it is used.
/// </summary>
internal sealed class ColumnNames
{
    private readonly List<string> _names;
    private readonly Dictionary<string, List<string>> _shared = new(StringComparer.OrdinalIgnoreCase);

    public ColumnNames(IReadOnlyList<string> inFile)
    {
        _names = [.. inFile];
        var taken = inFile.ToHashSet(StringComparer.OrdinalIgnoreCase);

        // Most headers repeat no name, and need not compile the grouping.
        if (taken.Count == inFile.Count)
        {
            return;
        }

        var groups = Enumerable.Range(0, inFile.Count).GroupBy(column => inFile[column]);
        foreach (var group in groups.Where(group => group.Key != "" && group.Count() > 1))
        {
            foreach (var (order, column) in group.Index())
            {
                var name = string.Create(CultureInfo.InvariantCulture, $"{group.Key}_{order + 1}");
                while (!taken.Add(name))
                {
                    name += "_";
                }

                _names[column] = name;
            }

            _shared[group.Key] = [.. group.Select(column => _names[column])];
        }
    }

    public IReadOnlyList<string> All => _names;

    /// <summary>The index of a column by its exact name, or else in any letter case; −1 if there is none.</summary>
    public int IndexOf(string column) =>
        _names.IndexOf(column) is >= 0 and var exact
            ? exact
            : _names.FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase));

    /// <summary>Why a name finds no column, and what would.</summary>
    /// <param name="owner">The file, as the subject of a sentence.</param>
    /// <param name="column">The name.</param>
    public string Lacks(string owner, string column)
    {
        if (!_shared.TryGetValue(column, out var numbered))
        {
            return $"{owner} has no column '{column}'. {Spelling.Suggest(column, _names)}";
        }

        var count = numbered.Count == 2 ? "two" : Rounding.Count(numbered.Count);
        var choices = Prose.List(numbered.Take(12).Select(name => $"'{name}'"));
        return $"in {owner}, {count} columns are named '{column}'. Rename them, or tell them apart as {choices}.";
    }
}
