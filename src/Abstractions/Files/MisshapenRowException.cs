namespace Sampling;

/// <summary>
/// A row with more or fewer cells than the header. <see cref="IRowReader.MoveNext"/> can be called again after it, and
/// goes on with the next row.
/// </summary>
/// <param name="message">What is wrong and how to mend it.</param>
/// <param name="place">The file and line.</param>
/// <param name="cells">The row's cells.</param>
public sealed class MisshapenRowException(string message, string place, IReadOnlyList<string> cells)
    : InputException(message, place)
{
    /// <summary>The row's cells, by which a caller can tell whether it needs the row.</summary>
    public IReadOnlyList<string> Cells { get; } = cells;
}
