using Sampling.Numerics;

namespace Sampling.Charts;

/// <summary>The frame cut into runs of equal length, with what the model says of each run's mean.</summary>
internal sealed class Subgroups(Superpopulation model, int size) : ICorrelationModel
{
    private readonly CovarianceMatrix _covariance = CovarianceMatrix.Of(model);

    public int Count => model.Frame.Count / size;

    /// <summary>The variance of a subgroup's mean.</summary>
    public double Variance(int subgroup) =>
        _covariance.Quadratic([.. Units(subgroup)], [.. Enumerable.Repeat(1.0 / size, size)]);

    /// <summary>The average correlation between two distinct units of a subgroup.</summary>
    public double AverageCorrelation(int subgroup) =>
        (
            _covariance.Quadratic(
                [.. Units(subgroup)],
                [.. Units(subgroup).Select(unit => 1 / model.StandardDeviations[unit])]
            ) - size
        ) / (size * (size - 1.0));

    /// <summary>The model of the subgroups' means, as a population to sample from.</summary>
    public Superpopulation AsPopulation() =>
        new(
            new FrameBuilder(Count).Build(),
            [new("intercept", [.. Enumerable.Repeat(1.0, Count)])],
            [.. Enumerable.Range(0, Count).Select(subgroup => Math.Sqrt(Variance(subgroup)))],
            this
        )
        {
            HasScale = model.HasScale,
        };

    public ICorrelation Prepare(Frame frame)
    {
        var deviations = model.StandardDeviations;
        var isSeries =
            !deviations.AsSpan().ContainsAnyExcept(deviations[0])
            && model.Correlation.As<IStationaryCorrelation>() is { } series
            && Enumerable.Range(0, deviations.Length).All(unit => series.Place(unit) - series.Place(0) == unit);
        return new OfMeans(
            this,
            frame,
            [.. Enumerable.Range(0, Count).Select(subgroup => Math.Sqrt(Variance(subgroup)))],
            isSeries
        );
    }

    private IEnumerable<int> Units(int subgroup) => Enumerable.Range(subgroup * size, size);

    private double Covariance(int first, int second) =>
        Units(first).Sum(i => Units(second).Sum(j => _covariance[i, j])) / size / size;

    private sealed class OfMeans(Subgroups subgroups, Frame frame, double[] deviations, bool isSeries)
        : ICorrelation,
            IStationaryCorrelation
    {
        public double Between(int first, int second) => Of(Place(first), Place(second));

        public int Place(int unit) => frame.Position(unit);

        public double AtLag(int lag) => Of(0, lag);

        public T? As<T>()
            where T : class => typeof(T) == typeof(IStationaryCorrelation) && !isSeries ? null : this as T;

        private double Of(int first, int second) =>
            first == second ? 1 : subgroups.Covariance(first, second) / (deviations[first] * deviations[second]);
    }
}
