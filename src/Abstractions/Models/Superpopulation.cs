namespace Sampling;

/// <summary>One term of a model's mean.</summary>
/// <param name="Name"><c>intercept</c>, <c>position</c> or a column.</param>
/// <param name="Values">The term's value for each unit.</param>
/// <param name="Coefficient">Its coefficient, or null if that is to be estimated.</param>
public sealed record MeanTerm(string Name, ImmutableArray<double> Values, double? Coefficient = null);

/// <summary>
/// The model that the values of a frame are assumed to come from: a regression mean with correlated errors.
/// </summary>
/// <remarks>Immutable and thread-safe.</remarks>
public sealed class Superpopulation
{
    private readonly Lazy<ICorrelation> _correlation;

    /// <summary>Builds the model of a frame.</summary>
    /// <param name="frame">The units.</param>
    /// <param name="terms">The terms of the mean.</param>
    /// <param name="standardDeviations">Each unit's standard deviation.</param>
    /// <param name="correlation">The correlation between units.</param>
    public Superpopulation(
        Frame frame,
        IReadOnlyList<MeanTerm> terms,
        ImmutableArray<double> standardDeviations,
        ICorrelationModel correlation
    )
    {
        (Frame, Terms, StandardDeviations, CorrelationModel) = (frame, terms, standardDeviations, correlation);
        _correlation = new(() => correlation.Prepare(frame));
    }

    /// <summary>The units.</summary>
    public Frame Frame { get; }

    /// <summary>The terms of the mean.</summary>
    public IReadOnlyList<MeanTerm> Terms { get; }

    /// <summary>Each unit's standard deviation.</summary>
    public ImmutableArray<double> StandardDeviations { get; }

    /// <summary>False if the variance is only the default of 1, so that errors are known up to a scale.</summary>
    public bool HasScale { get; init; } = true;

    /// <summary>The correlation model, not bound to any frame.</summary>
    public ICorrelationModel CorrelationModel { get; }

    /// <summary>The correlations between the units.</summary>
    public ICorrelation Correlation => _correlation.Value;

    /// <summary>The covariance between two units.</summary>
    public double Covariance(int first, int second) =>
        StandardDeviations[first] * StandardDeviations[second] * Correlation.Between(first, second);

    /// <summary>The model of the given units, whose frame is <paramref name="part"/>.</summary>
    public Superpopulation Subset(Frame part, ImmutableArray<int> units)
    {
        ImmutableArray<double> Take(ImmutableArray<double> column) =>
            ImmutableArray.CreateRange(units, unit => column[unit]);
        return new(
            part,
            [.. Terms.Select(term => term with { Values = Take(term.Values) })],
            Take(StandardDeviations),
            CorrelationModel
        )
        {
            HasScale = HasScale,
        };
    }

    internal static NotApplicableException Missing() =>
        new("this method needs a model of the population. Add a `model` or a `fit` section.");
}
