namespace Sampling;

/// <summary>Gives each unit its inclusion probability.</summary>
[ComponentKind("probability-rule")]
public interface IProbabilityRule
{
    /// <summary>The probabilities for a frame. Where a size is given, they sum to it.</summary>
    UnitProbabilities Compute(DesignContext context);
}

/// <summary>An inclusion probability for each unit of a frame. Immutable.</summary>
public sealed class UnitProbabilities
{
    private const double WholeTolerance = 1e-6;

    /// <summary>Wraps probabilities, each from 0 to 1.</summary>
    public UnitProbabilities(ImmutableArray<double> values)
    {
        double sum = 0,
            lost = 0;
        foreach (var value in values)
        {
            if (value is not (>= 0 and <= 1))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(values),
                    value,
                    "An inclusion probability lies from 0 to 1."
                );
            }

            // Kahan's sum: a plain one drifts from the whole number over millions of units.
            var term = value - lost;
            var next = sum + term;
            (lost, sum) = (next - sum - term, next);
        }

        (Values, Total) = (values, sum);
    }

    /// <summary>The probability of each unit.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The sum, which is the expected sample size.</summary>
    public double Total { get; }

    /// <summary>The sum if it is within 1e-6 of a whole number, as a design of fixed size needs; else null.</summary>
    public int? WholeTotal => Math.Abs(Total - Math.Round(Total)) <= WholeTolerance ? (int)Math.Round(Total) : null;

    /// <summary>The rule's own columns for <c>probabilities.csv</c>.</summary>
    public IReadOnlyList<OutputColumn> Columns { get; init; } = [];

    /// <summary>The estimator that these probabilities call for, whatever the design; usually null.</summary>
    public string? Estimator { get; init; }
}
