namespace Sampling.Delimited;

/// <summary>
/// Delimited text, plain or gzipped. The encoding, the delimiter, title rows and the way numbers are written are
/// detected.
/// </summary>
[Component("csv", Aliases = ["tsv", "tab", "txt", "dat", "xyz"])]
public sealed class DelimitedText(DelimitedText.Options options) : IFileFormat
{
    /// <param name="Delimiter">
    /// The character between cells, or <c>comma</c>, <c>semicolon</c>, <c>tab</c> or <c>space</c>.
    /// </param>
    /// <param name="Decimal">
    /// The decimal mark: <c>point</c> or <c>comma</c>. The other then separates thousands.
    /// </param>
    /// <param name="Encoding">The name of the encoding, such as <c>utf-8</c> or <c>windows-1250</c>.</param>
    /// <param name="Skip">The number of lines before the header.</param>
    /// <param name="Header">
    /// Whether the file has a header. Without one, the columns are <c>column_1</c>, <c>column_2</c> and so on.
    /// </param>
    /// <param name="Quotes">Whether double quotes enclose cells. If not, they are ordinary text.</param>
    /// <param name="Spaces">
    /// Whether columns of numbers that only spaces part, as in an XYZ file, are detected, with or without a header.
    /// </param>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Naming",
        "CA1720",
        Justification = "The config key is `decimal`."
    )]
    public sealed record Options(
        string? Delimiter = null,
        string? Decimal = null,
        string? Encoding = null,
        [Range(0, int.MaxValue)] int? Skip = null,
        bool Header = true,
        bool Quotes = true,
        [Formerly("false")] bool Spaces = true
    ) : IValidatableObject
    {
        internal char? DelimiterMark =>
            Delimiter switch
            {
                "comma" => ',',
                "semicolon" => ';',
                "tab" or "\\t" or "\t" => '\t',
                "space" => ' ',
                [>= ' ' and <= '~' and not ('"' or '#') and var mark] => mark,
                _ => null,
            };

        internal char? DecimalMark => NumberText.MarkNamed(Decimal);

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Delimiter is not null && DelimiterMark is null)
            {
                yield return new(
                    $"`delimiter` must be comma, semicolon, tab, space or one character, but is '{Delimiter}'.",
                    [nameof(Delimiter)]
                );
            }

            if (Decimal is not null && DecimalMark is null)
            {
                yield return new($"`decimal` must be point or comma, but is '{Decimal}'.", [nameof(Decimal)]);
            }

            foreach (var mistake in TextEncodings.Validate(Encoding))
            {
                yield return mistake;
            }
        }
    }

    public ITable Open(string path, IDiagnostics diagnostics)
    {
        var file = new TextFile(path, options.Encoding, diagnostics);
        var layout = Layout.Detect(file, options, diagnostics);
        return new Table(file, layout, NumberStyle.Detect(layout, options.DecimalMark), options);
    }

    private sealed class Table(TextFile file, Layout layout, NumberStyle[] styles, Options options) : ITable
    {
        public IReadOnlyList<string> Columns => layout.Names;

        public int? RowCount =>
            field ??= file.CountLines(layout.Names.Length) - layout.LinesBefore is > 0 and var rows ? rows : null;

        public IRowReader Read(IReadOnlyList<int> columns) => new RowReader(file, layout, styles, options.Quotes);
    }
}
