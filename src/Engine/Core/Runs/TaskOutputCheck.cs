using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>Holds a plugin's task to its contract, so that a fault in its output is blamed on the plugin.</summary>
internal static class TaskOutputCheck
{
    /// <summary>What is wrong with the output, or null.</summary>
    public static string? Flaw(TaskOutput? output)
    {
        if (output is null || string.IsNullOrWhiteSpace(output.Answer))
        {
            return "it has no answer";
        }

        List<string> files = [.. output.Tables.Keys, .. output.Files.Keys];
        if (files.Find(name => !OutputFolder.CanHold(name)) is { } unfit)
        {
            return $"'{unfit}' cannot name one of its files";
        }

        if (
            files.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            return $"it has two files named '{twice.Key}'";
        }

        foreach (var (name, table) in output.Tables)
        {
            if (table.Columns.Any(column => column.Count != table.Rows))
            {
                return $"the columns of '{name}' differ in length";
            }
        }

        return output.Blocks.Select(Flaw).FirstOrDefault(flaw => flaw is not null);
    }

    private static string? Flaw(Block? block) =>
        block switch
        {
            null => "a block is null",
            TableBlock table when table.Rows.Any(row => row.Count != table.Headers.Count || row.Contains(null)) =>
                "a row of a table lacks a cell for each header",
            FigureBlock { Rows.Count: 0 } => "a figure has an empty list of rows",
            _ => null,
        };
}
