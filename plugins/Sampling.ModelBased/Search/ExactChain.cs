namespace Sampling.ModelBased;

/// <summary>
/// A first-order autoregression as a config states it, with correctly rounded powers in place of the system's.
/// </summary>
/// <remarks>
/// Its bits are the same on every machine, and so is a search's rounding. Its ties can therefore fall as they did in
/// the first release, which keeps the samples that were drawn then.
/// </remarks>
internal sealed class ExactChain(IStationaryCorrelation series, List<double> powers)
    : ICorrelationModel,
        ICorrelation,
        IMarkovCorrelation,
        IStationaryCorrelation
{
    // A number with more decimals was computed or fitted, and may end otherwise on another machine.
    private const int TypedDecimals = 9;

    public double Nugget => 0;

    public ImmutableArray<double> Recurrence => series.Recurrence;

    /// <summary>The model with these correlations; null if it is not such a model.</summary>
    public static Superpopulation? Of(Superpopulation model)
    {
        var deviations = model.StandardDeviations;
        if (
            model.Frame.Count < 2
            || model.Correlation.As<IMarkovCorrelation>() is not { Nugget: 0 }
            || model.Correlation.As<IStationaryCorrelation>() is not { } series
            || series.AtLag(1) != Typed(series.AtLag(1))
            || deviations.AsSpan().ContainsAnyExcept(Math.Sqrt(Typed(deviations[0] * deviations[0])))
            || model.Terms.Any(term => term.Coefficient is { } value && value != Typed(value))
        )
        {
            return null;
        }

        var furthest = Enumerable.Range(0, model.Frame.Count).Max(series.Place);
        return new(model.Frame, model.Terms, deviations, new ExactChain(series, Powers(series.AtLag(1), furthest)));
    }

    public ICorrelation Prepare(Frame frame) => this;

    public int Place(int unit) => series.Place(unit);

    public double AtLag(int lag) => lag < powers.Count ? powers[lag] : 0;

    public double Between(int first, int second) => AtLag(Math.Abs(Place(first) - Place(second)));

    private static double Typed(double value) => Math.Round(value, TypedDecimals);

    // Each power is carried as a double and what rounding has taken from it.
    private static List<double> Powers(double phi, int last)
    {
        List<double> powers = [1];
        var lost = 0.0;
        while (powers.Count <= last && double.IsNormal(powers[^1]))
        {
            var product = powers[^1] * phi;
            var rest = Math.FusedMultiplyAdd(powers[^1], phi, -product) + (lost * phi);
            powers.Add(product + rest);
            lost = rest - (powers[^1] - product);
        }

        return powers;
    }
}
