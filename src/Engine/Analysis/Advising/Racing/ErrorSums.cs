using System.Runtime.CompilerServices;
using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>An entrant's squared errors, summed over the samples so far.</summary>
internal sealed class ErrorSums(Criterion criterion)
{
    private readonly double[] _sums = new double[criterion.Figures],
        _squares = new double[criterion.Figures];
    private double _weight,
        _error,
        _rows;

    /// <summary>The number of samples that were simulated.</summary>
    public int Samples { get; set; }

    public bool IsExact { get; set; }

    public Failures Failures { get; set; }

    /// <summary>A failure of the design or the estimator that no other sample would mend.</summary>
    public Refusal? Refusal { get; set; }

    public bool HasFigures => _weight > 0 && Refusal is null;

    public double FailedShare => Failures.Weight / (Failures.Weight + _weight);

    public double Bias => _error / _weight;

    public double MeanSize => _rows / _weight;

    /// <summary>For each case, the worst squared error over what its target allows.</summary>
    public Measured[] Losses { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> squares, double error, double rows, double weight)
    {
        foreach (var square in squares)
        {
            if (!double.IsFinite(square * square))
            {
                throw new NotApplicableException("the squared error is not a finite number.");
            }
        }

        for (var figure = 0; figure < squares.Length; figure++)
        {
            _sums[figure] += weight * squares[figure];
            _squares[figure] += weight * squares[figure] * squares[figure];
        }

        _weight += weight;
        _error += weight * error;
        _rows += weight * rows;
    }

    /// <summary>The mean squared error of a quantity in a case.</summary>
    public Measured Mse(int @case, int quantity)
    {
        var figure = (@case * criterion.Quantities.Count) + quantity;
        var mean = _sums[figure] / _weight;
        var variance = (_squares[figure] / _weight) - (mean * mean);
        return new(
            mean,
            IsExact || variance <= 1e-13 * mean * mean ? 0 : Math.Sqrt(variance / Math.Max(1, _weight - 1))
        );
    }

    /// <summary>Brings <see cref="Losses"/> up to date.</summary>
    public void Close()
    {
        double[] scales = [.. criterion.Quantities.Select(quantity => 1 / quantity.Allowed)];
        Losses = new Measured[criterion.Cases];
        for (var @case = 0; @case < Losses.Length && HasFigures; @case++)
        {
            for (var quantity = 0; quantity < scales.Length; quantity++)
            {
                var loss = Mse(@case, quantity) * scales[quantity];
                Losses[@case] = loss.Value > Losses[@case].Value ? loss : Losses[@case];
            }
        }
    }
}
