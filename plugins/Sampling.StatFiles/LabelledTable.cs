namespace Sampling.StatFiles;

/// <summary>
/// The cases of a file as a table. A labelled value is its label as text and its code as a number or an id.
/// </summary>
internal sealed class LabelledTable(
    IReadOnlyList<Variable> variables,
    Func<ICases> readCases,
    StatFileOptions options,
    TextDecoder decoder,
    Action<string> warn
) : ITable
{
    /// <summary>Stata's own limit.</summary>
    public const int MostVariables = 120_000;

    public IReadOnlyList<string> Columns { get; } = [.. variables.Select(variable => variable.Name)];

    public static InputException TooManyVariables() =>
        new($"the file has over {MostVariables} variables, which is the limit.");

    public IRowReader Read(IReadOnlyList<int> columns) => new Reader(variables, readCases(), options, decoder, warn);

    private sealed class Reader(
        IReadOnlyList<Variable> variables,
        ICases cases,
        StatFileOptions options,
        TextDecoder decoder,
        Action<string> warn
    ) : IRowReader
    {
        private const int MostNamed = 6;

        private readonly SortedDictionary<int, SortedDictionary<double, string>> _labelsUsedAsNumbers = [];

        public int Line { get; private set; }

        public bool MoveNext()
        {
            Line++;
            return cases.MoveNext();
        }

        public ReadOnlySpan<char> Text(int column)
        {
            var value = Cell(column);
            return Label(column, value) ?? Code(column, value);
        }

        public ReadOnlySpan<char> Verbatim(int column) => Code(column, Cell(column));

        public bool TryNumber(int column, out double value)
        {
            var cell = Cell(column);
            if (cell.Text is not null || !variables[column].Display.IsNumeric)
            {
                return Cells.TryNumber(Code(column, cell), out value);
            }

            value = cell.Number;
            if (Label(column, cell) is { } label && label != Code(column, cell))
            {
                _labelsUsedAsNumbers.TryAdd(column, []);
                _labelsUsedAsNumbers[column].TryAdd(value, label);
            }

            return double.IsFinite(value);
        }

        public void Dispose()
        {
            cases.Dispose();
            decoder.Review();
            foreach (var (column, labels) in _labelsUsedAsNumbers)
            {
                WarnOfCodes(variables[column].Name, labels);
            }
        }

        // A code such as 999 for "refused" is often labelled but not declared missing. Such codes lie at the ends.
        private void WarnOfCodes(string column, SortedDictionary<double, string> labels)
        {
            var ends =
                labels.Count <= MostNamed ? labels : labels.Take(MostNamed / 2).Concat(labels.TakeLast(MostNamed / 2));
            var named = string.Join(", ", ends.Select(code => $"{Display.Plain.Show(code.Key)} is '{code.Value}'"));
            warn(
                $"the codes of '{column}' are read as numbers, though they have labels: {named}. Declare any that "
                    + "stand for no answer as missing. If all are amounts, `labels: false` says so."
            );
        }

        private Value Cell(int column) =>
            cases[column] is var value && (options.KeepMissing || !value.IsMissingCode) ? value : Value.Empty;

        private string? Label(int column, Value value) =>
            options.Labels && value.Text != "" ? variables[column].Labels?.Of(value) : null;

        private string Code(int column, Value value) => value.Text ?? variables[column].Display.Show(value.Number);
    }
}
