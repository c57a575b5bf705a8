namespace Sampling.ModelBased;

/// <summary>
/// The units of a sample, each once. Under a model, a unit drawn twice tells no more than a unit drawn once.
/// </summary>
internal sealed class DistinctUnits
{
    private readonly int[] _firstRows;
    private readonly int _rows;

    public DistinctUnits(Sample sample)
    {
        var rows = sample.Units;
        _firstRows = [.. Enumerable.Range(0, rows.Length).Where(row => row == 0 || rows[row] != rows[row - 1])];
        Units = Array.ConvertAll(_firstRows, row => rows[row]);
        _rows = rows.Length;
    }

    public int[] Units { get; }

    public double[] Values(ReadOnlySpan<double> ofRows)
    {
        var values = new double[Units.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = ofRows[_firstRows[i]];
        }

        return values;
    }

    /// <summary>Shares each unit's weight evenly among its rows.</summary>
    public void Spread(double[] weights, Span<double> ofRows)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            var rows = ofRows[_firstRows[i]..(i + 1 < weights.Length ? _firstRows[i + 1] : _rows)];
            rows.Fill(weights[i] / rows.Length);
        }
    }
}
