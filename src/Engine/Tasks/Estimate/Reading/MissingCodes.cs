namespace Sampling.Engine.Tasks.Estimate;

/// <summary>What stands for a missing value: the usual blanks, and the user's own codes.</summary>
/// <remarks>A code that is a number matches however it is written, as −9999 does −9999.0.</remarks>
internal sealed class MissingCodes(IReadOnlyList<string>? codes)
{
    private readonly string[] _texts = [.. codes ?? []];
    private readonly double[] _numbers = [.. (codes ?? []).Select(AsNumber).Where(double.IsFinite)];

    public static MissingCodes None { get; } = new(null);

    public bool IsEmpty => _texts.Length == 0;

    public bool IsCode(ReadOnlySpan<char> cell)
    {
        foreach (var code in _texts)
        {
            if (cell.Equals(code, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return _numbers.Length > 0 && Cells.TryNumber(cell, out var value) && _numbers.Contains(value);
    }

    public bool IsMissing(ReadOnlySpan<char> cell) => Cells.IsMissing(cell) || IsCode(cell);

    public bool IsMissing(FieldColumn column, int row) =>
        column.Plain is { } plain
            ? double.IsNaN(plain[row]) || _numbers.Contains(plain[row])
            : IsMissing(column.Text[row]);

    /// <summary>A column's labels, with an empty one for all that are missing.</summary>
    public Labelling Labels(FieldColumn column) =>
        Labelling.Of(column.Text).Renamed(label => IsMissing(label) ? "" : label);

    private static double AsNumber(string code) =>
        Cells.TryNumber(code.Replace('−', '-'), out var value) ? value : double.NaN;
}
