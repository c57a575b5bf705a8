using System.Runtime.CompilerServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One statistic in one domain.</summary>
internal sealed class StatisticPoint : DomainPoint
{
    private readonly IStatistic _statistic;
    private readonly IMultipleOfTotal? _multiple;

    private StatisticPoint(IStatistic statistic, SampledDomain rows)
        : base(rows, statistic.Estimate(rows))
    {
        _statistic = statistic;
        _multiple = statistic.As<IMultipleOfTotal>();
    }

    public override bool IsTotal => _multiple is { IsPerUnit: false };

    public override bool IsTotalOverN =>
        _multiple is { IsPerUnit: true } && Rows.Domain.IsWhole && Influence == Rows.Values;

    /// <exception cref="NotApplicableException">The rows give no estimate.</exception>
    public static StatisticPoint Of(IStatistic statistic, SampledDomain rows)
    {
        var inversion = statistic.As<IQuantile>()?.Invert(rows.Weighted);
        if ((inversion?.Cut ?? statistic.As<IDistributionFunction>()?.Point) is not { } cut)
        {
            return new(statistic, rows) { Measure = MeasureOf(statistic, rows.Variable) };
        }

        var atMost = new SampledDomain(rows.Sample, rows.Variable.Indicating(value => value <= cut), rows.Domain);
        return new(WeightedShare.Instance, atMost) { Measure = Measure.Proportion, Inversion = inversion };
    }

    public static Measure MeasureOf(IStatistic statistic, Variable variable) =>
        statistic.As<IMultipleOfTotal>() switch
        {
            { IsPerUnit: true } when variable.IsIndicator => Measure.Proportion,
            { IsPerUnit: false } when variable.IsIndicator => Measure.Count,
            _ => Measure.Amount,
        };

    public override double ValueIn(WeightedSample replicate) =>
        Inference.Value(_statistic, replicate, Rows.Variable, Rows.Domain);

    public override double ValueUnder(ImmutableArray<double> weights) =>
        _multiple is null && _statistic != WeightedShare.Instance ? OfWeightedRows(weights) : TotalOrMean(weights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TotalOrMean(ImmutableArray<double> weights)
    {
        var (values, rows) = (Rows.Values, Rows.Rows);
        var (total, size) = (0.0, 0.0);
        for (var place = 0; place < values.Length; place++)
        {
            var weight = weights[rows is null ? place : rows[place]];
            total += weight * values[place];
            size += weight;
        }

        if (IsTotal)
        {
            return total;
        }

        return size > 0 ? total / (IsTotalOverN ? Divisor : size) : double.NaN;
    }

    private double OfWeightedRows(ImmutableArray<double> weights)
    {
        var units = Rows.Weighted with { Weights = Rows.Members.Inside(weights) };
        if (units.Weights.Contains(0))
        {
            var all = units.Weights;
            ImmutableArray<double> Kept(ImmutableArray<double> column) =>
                [.. column.Where((_, place) => all[place] != 0)];
            units = new(Kept(units.Values), Kept(all)) { Others = [.. units.Others.Select(Kept)] };
        }

        try
        {
            return units.Count == 0 ? double.NaN : _statistic.Of(units);
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    /// <summary>The weighted share of the rows whose value is 1.</summary>
    private sealed class WeightedShare : IStatistic
    {
        public static WeightedShare Instance { get; } = new();

        public double Of(WeightedValues units) => Estimate(units).Value;

        public StatisticEstimate Estimate(DomainSample sample) => Estimate(sample.Weighted);

        private static StatisticEstimate Estimate(WeightedValues units)
        {
            var (cases, size) = (0.0, 0.0);
            for (var row = 0; row < units.Count; row++)
            {
                cases += units.Weights[row] * units.Values[row];
                size += units.Weights[row];
            }

            var share =
                size > 0
                    ? cases / size
                    : throw new NotApplicableException("the estimated number of units is not positive.");
            return new(share, ImmutableArray.CreateRange(units.Values, value => value - share)) { Divisor = size };
        }
    }
}
