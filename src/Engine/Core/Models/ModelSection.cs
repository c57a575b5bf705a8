using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Models;

/// <summary>The superpopulation: the model that the frame's values are assumed to come from.</summary>
/// <param name="Correlation">How the values of two units are correlated.</param>
/// <param name="Mean">
/// The terms of the mean: <c>intercept</c>, <c>position</c> or columns, as a list, or with their coefficients. By
/// default the intercept alone.
/// </param>
/// <param name="Variance">The variance of one unit: a number, or <c>{scale, size, power}</c>. By default 1.</param>
internal sealed record ModelSection(
    [DefaultComponent(StandardIds.Correlation)] Configured<ICorrelationModel> Correlation,
    Located<IReadOnlyDictionary<string, double?>>? Mean = null,
    Located<VarianceSection>? Variance = null
)
{
    public IEnumerable<ColumnUse> MeanColumns =>
        Mean?.Value.Keys.Where(term => term is not ("intercept" or "position"))
            .Select(term => new ColumnUse(term, false, Mean.Place))
        ?? [];

    public Superpopulation Build(Frame frame)
    {
        var terms = Places.At(Mean?.Place, () =>
            (Mean?.Value ?? new Dictionary<string, double?> { ["intercept"] = null })
                .Select(term => new MeanTerm(term.Key, Values(frame, term.Key), term.Value))
                .ToList()
        );
        var deviations = Places.At(Variance?.Place, () => (Variance?.Value ?? new()).StandardDeviations(frame));
        return new(frame, terms, deviations, new Placed(Correlation)) { HasScale = Variance is not null };
    }

    private static ImmutableArray<double> Values(Frame frame, string term) =>
        term switch
        {
            "intercept" => [.. Enumerable.Repeat(1.0, frame.Count)],
            "position" => [.. Enumerable.Range(0, frame.Count).Select(unit => frame.Position(unit) + 1.0)],
            _ => frame.Numbers(term),
        };

    // The correlation is prepared when a method first needs it, and its mistakes belong to its own line even then.
    private sealed class Placed(Configured<ICorrelationModel> model) : ICorrelationModel
    {
        public ICorrelation Prepare(Frame frame) => model.Use(correlation => correlation.Prepare(frame));
    }
}

/// <summary>A unit's variance, scale × size^power.</summary>
/// <param name="Scale">The variance of a unit of size 1.</param>
/// <param name="Size">The column that the variance grows with.</param>
/// <param name="Power">The power of the size.</param>
internal sealed record VarianceSection(
    [Shorthand] [Range(0.0, double.MaxValue, MinimumIsExclusive = true)] double Scale = 1,
    [Column] string? Size = null,
    double Power = 1
)
{
    public ImmutableArray<double> StandardDeviations(Frame frame)
    {
        var deviations = new double[frame.Count];
        Array.Fill(deviations, Math.Sqrt(Scale));
        if (Size is not null)
        {
            var sizes = frame.Numbers(Size);
            for (var unit = 0; unit < deviations.Length; unit++)
            {
                deviations[unit] *= Math.Pow(sizes[unit], Power / 2);
                if (!(sizes[unit] > 0 && deviations[unit] > 0 && double.IsFinite(deviations[unit])))
                {
                    throw new InputException(
                        FormattableString.Invariant(
                            $"unit '{frame.Id(unit)}' has the size {sizes[unit]} in column '{Size}', which gives the model no positive, finite variance."
                        ),
                        frame.Locate(unit)
                    );
                }
            }
        }

        return deviations.Freeze();
    }
}
