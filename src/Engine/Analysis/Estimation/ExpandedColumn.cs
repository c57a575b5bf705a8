using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A frame column's term in each primary unit, with the variance that the design gives its estimated total.</summary>
internal sealed class ExpandedColumn
{
    private readonly ImmutableArray<double>? _values;
    private readonly Dictionary<int, double> _clusterTotals = [];

    /// <param name="name">The column, or null for a column of 1.</param>
    /// <param name="values">Its values, or null likewise.</param>
    /// <param name="isFitted">Whether the estimator fits the variable to it.</param>
    /// <param name="context">The frame and the design.</param>
    public ExpandedColumn(string? name, ImmutableArray<double>? values, bool isFitted, EstimationContext context)
    {
        Name = name;
        IsFitted = isFitted;
        _values = values;
        var primaryOf = FirstStage.PrimaryUnitsOf(context.Sampler);

        if (values is { } known && context.Sampler.As<IPrimaryUnits>() is not null)
        {
            for (var unit = 0; unit < context.Frame.Count; unit++)
            {
                if (primaryOf(unit) is { Size: > 1 } cluster)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(_clusterTotals, cluster.First, out _) += known[unit];
                }
            }
        }

        Variance = HajekVariance(primaryOf, context.Frame.Count);
    }

    public string? Name { get; }

    public bool IsFitted { get; }

    /// <summary>The variance of the estimated total under a well-mixed design (Hájek 1964); 0 if it is only rounding.</summary>
    public double Variance { get; }

    public double Of(PrimaryUnit primary)
    {
        if (_values is not { } values)
        {
            return primary.Size / primary.ExpectedCount;
        }

        return (primary.Size > 1 ? _clusterTotals[primary.First] : values[primary.First]) / primary.ExpectedCount;
    }

    private double HajekVariance(Func<int, PrimaryUnit> primaryOf, int units)
    {
        Dictionary<long, (double Weight, double Sum, double Squares)> strata = [];
        for (var unit = 0; unit < units; unit++)
        {
            if (primaryOf(unit) is not { IsCertain: false, ExpectedCount: > 0 } primary || primary.First != unit)
            {
                continue;
            }

            var (weight, term) = (primary.ExpectedCount * primary.Unsampled, Of(primary));
            ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(strata, primary.Stratum, out _);
            sums = (sums.Weight + weight, sums.Sum + (weight * term), sums.Squares + (weight * term * term));
        }

        var variance = strata.Values.Sum(sums => sums.Squares - (sums.Sum * sums.Sum / sums.Weight));
        return variance > 1e-9 * strata.Values.Sum(sums => sums.Squares) ? variance : 0;
    }
}
