using Sampling.Engine.Analysis.Estimation;
using Sampling.Numerics;

namespace Sampling.Engine.Analysis.Comparison;

/// <summary>
/// What strategies are judged on: a known variable, or all the populations that a model gives. Immutable and
/// thread-safe.
/// </summary>
internal sealed class Population
{
    private readonly Lazy<CovarianceMatrix>? _covariance;

    private Population(Frame frame, ImmutableArray<double> means, string? variable, Superpopulation? model)
    {
        (Frame, Means, Variable, Model, Total) = (frame, means, variable, model, Sum(means.AsSpan()));
        Rounding = 1e-14 * means.Sum(Math.Abs);
        _covariance = variable is null ? new(() => CovarianceMatrix.Of(model!)) : null;
    }

    public Frame Frame { get; }

    /// <summary>The name of the known variable, or null under a model.</summary>
    public string? Variable { get; }

    /// <summary>
    /// The model that strategies assume unless they state their own. Without a known variable it is also the truth.
    /// </summary>
    public Superpopulation? Model { get; }

    /// <summary>The known values, or their expectations.</summary>
    public ImmutableArray<double> Means { get; }

    /// <summary>The sum of <see cref="Means"/>.</summary>
    public double Total { get; }

    /// <summary>The largest error in a total that rounding alone explains.</summary>
    public double Rounding { get; }

    /// <summary>The covariance of the values, or null if they are known.</summary>
    public CovarianceMatrix? Covariance => _covariance?.Value;

    public bool IsKnown => Variable is not null;

    /// <summary>The terms of the true mean that have no coefficient, and so count as zero.</summary>
    public IEnumerable<MeanTerm> UnstatedTerms => IsKnown ? [] : Model!.Terms.Where(term => term.Coefficient is null);

    /// <summary>A column of the frame.</summary>
    public static Population Known(Frame frame, string variable, Superpopulation? assumed = null) =>
        new(frame, frame.Numbers(variable), variable, assumed);

    /// <summary>1 for some units, and 0 for the rest.</summary>
    public static Population Indicator(Frame frame, string name, ImmutableArray<int> units, Superpopulation? assumed)
    {
        var values = new double[frame.Count];
        foreach (var unit in units)
        {
            values[unit] = 1;
        }

        return new(frame, values.Freeze(), name, assumed);
    }

    /// <summary>This known variable with other values.</summary>
    public Population With(ImmutableArray<double> values) => new(Frame, values, Variable, Model);

    /// <summary>Gaussian populations with the mean and covariance of a model.</summary>
    public static Population Under(Superpopulation model)
    {
        var means = new double[model.Frame.Count];
        foreach (var term in model.Terms)
        {
            for (var unit = 0; unit < means.Length; unit++)
            {
                means[unit] += (term.Coefficient ?? 0) * term.Values[unit];
            }
        }

        return new(model.Frame, means.Freeze(), null, model);
    }

    /// <summary>Refuses now a model whose populations cannot be drawn.</summary>
    public void RequireDraws() => Covariance?.DrawErrors(new RandomSource(0), new double[Frame.Count]);

    /// <summary>
    /// Writes the values of one replicate under the model, the same for every strategy, and returns their total.
    /// </summary>
    public double Draw(long seed, long replicate, Span<double> values)
    {
        Covariance!.DrawErrors(new RandomSource(seed, "compare-population", replicate), values);
        var total = Total + Sum(values);
        for (var unit = 0; unit < values.Length; unit++)
        {
            values[unit] += Means[unit];
        }

        return total;
    }

    /// <summary>An error, or zero if it is only rounding. A census then has no error at all.</summary>
    public double BeyondRounding(double error) => Math.Abs(error) <= Rounding ? 0 : error;

    // Kahan's sum, since every error is a difference from this total.
    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0,
            lost = 0;
        foreach (var value in values)
        {
            var term = value - lost;
            var next = sum + term;
            (lost, sum) = (next - sum - term, next);
        }

        return sum;
    }
}
