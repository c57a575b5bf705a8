using Sampling.Numerics;

namespace Sampling.Correlation;

/// <summary>
/// A checked correlation matrix. It is read here, not as a table, because such files often have no header.
/// </summary>
/// <param name="Rows">The lower triangle.</param>
/// <param name="Labels">The row of each name in the header, if there is one.</param>
internal sealed record MatrixFile(double[][] Rows, Dictionary<string, int> Labels)
{
    private const int MostUnits = CovarianceMatrix.MostFactored;
    private const double Tolerance = 1e-8;

    public static MatrixFile Read(string path)
    {
        var lines = File.ReadLines(path)
            .Select((text, index) => (Text: text, Place: $"{path}:{index + 1}"))
            .Where(line => !string.IsNullOrWhiteSpace(line.Text));
        var first = Split(
            lines.FirstOrDefault().Text
                ?? throw new InputException("the file is empty. It needs a row of correlations for each unit.", path)
        );
        var count = first.Length > MostUnits + 1 ? first.Length : lines.Take(MostUnits + 2).Count();

        // Ids may be numbers, so a header also shows by making one line more than there are columns.
        var hasHeader =
            count == first.Length + 1
            || first.Any(cell => !Cells.TryNumber(cell, out var value) || double.IsNaN(value));
        var size = hasHeader ? count - 1 : count;
        if (size > MostUnits)
        {
            throw new InputException(
                $"the matrix has more than {MostUnits} units, which is the limit. "
                    + "Describe the correlation by a model such as 'exponential' or 'table'.",
                path
            );
        }

        var rows = new List<double[]>();
        foreach (var (text, place) in lines.Skip(hasHeader ? 1 : 0))
        {
            var cells = Split(text);
            if (cells.Length != size && !(hasHeader && cells.Length == size + 1))
            {
                throw new InputException(
                    $"this row has {cells.Length} cells, but the matrix has {size} rows. It must be square.",
                    place
                );
            }

            rows.Add([.. cells[^size..].Select((cell, column) => Entry(cell, rows, column, place))]);
        }

        double[][] triangle = [.. rows.Select((row, i) => (double[])[.. row.AsSpan(0, i), 1])];
        if (Cholesky.Factor([.. triangle.Select(row => (double[])[.. row.AsSpan(..^1), 1 + Tolerance])]) is null)
        {
            throw new InputException(
                "the matrix is not positive definite: some combination of the units would have a negative "
                    + "variance. Check its entries, and give them with more digits if they are rounded.",
                path
            );
        }

        var labels = new Dictionary<string, int>();
        foreach (var label in hasHeader ? first.TakeLast(size) : [])
        {
            if (!labels.TryAdd(label, labels.Count))
            {
                throw new InputException(
                    $"the header names '{label}' twice. Give each unit once, or leave the header out.",
                    path
                );
            }
        }

        return new(triangle, labels);
    }

    private static double Entry(string cell, List<double[]> above, int column, string place)
    {
        var isNumber = Cells.TryNumber(cell, out var value) && !double.IsNaN(value);
        var fault = isNumber
            ? Fault(value, above, column)
            : "is not a number. Every entry needs one, with a decimal point.";
        if (fault is not null)
        {
            throw new InputException($"'{cell[..Math.Min(cell.Length, 60)]}' in column {column + 1} {fault}", place);
        }

        return value;
    }

    private static string? Fault(double value, List<double[]> above, int column)
    {
        var row = above.Count;
        if (column == row && Math.Abs(value - 1) > Tolerance)
        {
            return "is on the diagonal, which must be 1. Give correlations here, and variances under `model.variance`.";
        }

        if (Math.Abs(value) > 1 + Tolerance)
        {
            return "is not a correlation from -1 to 1.";
        }

        if (column < row && Math.Abs(value - above[column][row]) > Tolerance)
        {
            return $"differs from row {column + 1}, column {row + 1}. The matrix must be symmetric.";
        }

        return null;
    }

    private static string[] Split(string line) =>
        [
            .. (
                ";\t,".FirstOrDefault(line.Contains) is not '\0' and var separator
                    ? line.Split(separator)
                    : line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            ).Select(cell => cell.Trim().Trim('"')),
        ];
}
