using Sampling.Reporting;

namespace Example.Plugin;

/// <summary>List the units with the largest values of a column.</summary>
[Component("my-component")]
public sealed class MyComponent(MyComponent.Options options) : ITask
{
    /// <param name="Variable">The column to rank the units by.</param>
    /// <param name="Count">How many units to list.</param>
    public sealed record Options([Column] string Variable, [Range(1, 1000)] int Count = 5);

    public void Check(TaskContext context) => context.Frame.Numbers(options.Variable);

    public TaskOutput Run(TaskContext context)
    {
        var frame = context.Frame;
        var values = frame.Numbers(options.Variable);
        var largest = Enumerable
            .Range(0, frame.Count)
            .OrderByDescending(unit => values[unit])
            .Take(options.Count)
            .ToList();
        var file = new OutputTable([
            OutputColumn.Text("unit", largest.Count, row => frame.Id(largest[row])),
            OutputColumn.Numbers("value", largest.Count, row => values[largest[row]]),
        ]);

        string[] Row(int unit) => [frame.Id(unit), Rounding.Significant(values[unit])];
        var points = new Series(
            "",
            SeriesStyle.Points,
            [.. largest.Select((unit, row) => new Mark(row + 1, values[unit]))]
        );
        return new($"The unit '{frame.Id(largest[0])}' has the largest {options.Variable}.")
        {
            Heading = "The largest units",
            Tables = new Dictionary<string, OutputTable> { ["largest.csv"] = file },
            Blocks =
            [
                new TableBlock(["unit", options.Variable], [.. largest.Select(Row)]),
                new FigureBlock("The largest values", "rank", options.Variable, [points]),
            ],
            Methods = [$"The units were ranked by {options.Variable}."],
        };
    }
}
