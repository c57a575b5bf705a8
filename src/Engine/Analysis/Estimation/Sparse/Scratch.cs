namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Room for numbers that one estimate after another works in.</summary>
internal sealed class Scratch
{
    private double[] _values = [];

    /// <summary>Some zeros, which are valid until the next call.</summary>
    public Span<double> Zeros(int count)
    {
        if (_values.Length < count)
        {
            return _values = new double[count];
        }

        _values.AsSpan(0, count).Clear();
        return _values.AsSpan(0, count);
    }
}
