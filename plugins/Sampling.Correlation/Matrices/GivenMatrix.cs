namespace Sampling.Correlation;

/// <summary>Any correlations, from a text file with a row and a column for each unit.</summary>
[Component("matrix", Title = "a given correlation matrix")]
public sealed class GivenMatrix(GivenMatrix.Options options) : ICorrelationModel
{
    private readonly Lazy<MatrixFile> _file = new(() => MatrixFile.Read(options.Path));

    /// <param name="Path">
    /// The file, split by commas, semicolons, tabs or spaces. Its rows follow the frame's order, unless a header names
    /// the units by their ids.
    /// </param>
    public sealed record Options([InputFile] string Path);

    public ICorrelation Prepare(Frame frame)
    {
        var file = _file.Value;
        var units = Enumerable.Range(0, frame.Count);
        int[] rows = [.. units.Select(unit => file.Labels.GetValueOrDefault(frame.Id(unit), -1))];
        if (rows.Contains(-1))
        {
            // A header such as V1, V2 names no unit at all. One that names some is a mistake.
            if (rows.Any(row => row >= 0))
            {
                throw new InputException(
                    "the header names some of the frame's units, but not "
                        + $"'{frame.Id(Array.IndexOf(rows, -1))}'. Name them all, or leave the header out.",
                    options.Path
                );
            }

            rows = [.. units.Select(frame.Position)];
            if (frame.IsSubset ? rows.Any(row => row >= file.Rows.Length) : frame.Count != file.Rows.Length)
            {
                throw new InputException(
                    $"the matrix has {file.Rows.Length} rows, but it needs one for each unit of the "
                        + $"frame{(frame.IsSubset ? "" : $", which has {frame.Count}")}.",
                    options.Path
                );
            }
        }

        return new Lookup(file.Rows, rows);
    }

    private sealed class Lookup(double[][] triangle, int[] rows) : ICorrelation
    {
        public double Between(int first, int second) =>
            triangle[Math.Max(rows[first], rows[second])][Math.Min(rows[first], rows[second])];
    }
}
