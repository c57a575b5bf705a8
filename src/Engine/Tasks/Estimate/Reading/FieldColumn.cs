using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>One column of a file or a frame, in the rows of a sample. A row that the file lacks is empty.</summary>
internal abstract class FieldColumn(string name, int count)
{
    public string Name => name;

    public int Count => count;

    public TextColumn Text => field ??= ReadText();

    /// <summary>The numbers, with NaN for a missing one, if the column is known to hold nothing else. Else null.</summary>
    public virtual ImmutableArray<double>? Plain => null;

    /// <param name="columns">A file.</param>
    /// <param name="name">The column.</param>
    /// <param name="rows">The file's row for each of the sample's, or −1. Null if they are the same.</param>
    /// <param name="file">The file's name, as the place of a row that it lacks.</param>
    public static FieldColumn Of(TableColumns columns, string name, int[]? rows, string? file) =>
        new OfFile(columns, name, rows, file);

    public static FieldColumn Of(Frame frame, string name, ImmutableArray<int> units) =>
        new OfFrame(frame, name, units);

    public abstract string? Locate(int row);

    /// <summary>The numbers in some rows, and NaN in the others, which may hold anything.</summary>
    /// <exception cref="InputException">One of those cells is not a number.</exception>
    public double[] Numbers(Func<int, bool> isWanted)
    {
        if (Plain is not { } plain)
        {
            return Parse(isWanted);
        }

        var numbers = new double[count];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = isWanted(row) ? plain[row] : double.NaN;
        }

        return numbers;
    }

    protected abstract TextColumn ReadText();

    protected abstract double[] Parse(Func<int, bool> isWanted);

    private sealed class OfFile(TableColumns columns, string name, int[]? rows, string? file)
        : FieldColumn(name, rows?.Length ?? columns.Count)
    {
        public override ImmutableArray<double>? Plain => field ??= ReadPlain();

        public override string? Locate(int row) => FileRow(row) < 0 ? file : columns.Locate(FileRow(row));

        protected override TextColumn ReadText()
        {
            var all = columns.Text(Name);
            if (rows is null)
            {
                return all;
            }

            var cells = new TextColumn.Builder();
            foreach (var row in rows)
            {
                cells.Add(row < 0 ? [] : all[row]);
            }

            return cells.Build();
        }

        // The file's format reads the numbers, since only it can tell when 1.234 is ambiguous.
        protected override double[] Parse(Func<int, bool> isWanted) =>
            columns.Numbers(Name, [.. Enumerable.Range(0, Count).Select(row => isWanted(row) ? FileRow(row) : -1)]);

        private int FileRow(int row) => rows?[row] ?? row;

        private ImmutableArray<double>? ReadPlain() =>
            columns.NumbersIfRead(Name) is { } all && rows is not null
                ? Array.ConvertAll(rows, row => row < 0 ? double.NaN : all[row]).Freeze()
                : columns.NumbersIfRead(Name);
    }

    private sealed class OfFrame(Frame frame, string name, ImmutableArray<int> units) : FieldColumn(name, units.Length)
    {
        public override string Locate(int row) => frame.Locate(units[row]);

        protected override TextColumn ReadText() => frame.Text(Name).Take(units.AsSpan());

        protected override double[] Parse(Func<int, bool> isWanted) =>
            [.. Enumerable.Range(0, Count).Select(row => isWanted(row) ? Number(row) : double.NaN)];

        private double Number(int row) =>
            Cells.TryNumber(Text[row], out var value) ? value : frame.NumbersOrMissing(Name)[units[row]];
    }
}
