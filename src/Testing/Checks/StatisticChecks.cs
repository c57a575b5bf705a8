using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Testing;

/// <summary>Holds a statistic to its definition as a function of weighted values.</summary>
internal sealed class StatisticChecks(IStatistic statistic, Findings findings)
{
    private const int Rows = 400;

    // The influences of a statistic that moves in steps are themselves estimates, and two sound ones differ this much.
    private const double MostInfluenceError = 0.5;

    private readonly WeightedValues _units = Skewed(statistic.Columns.Count);

    public void Run()
    {
        if (
            !findings.Claim("a finite value", () =>
                double.IsFinite(statistic.Of(_units)) ? null : "it is not finite for positive values"
            )
        )
        {
            return;
        }

        var reversed = Take([.. Enumerable.Range(0, Rows).Reverse()]);
        findings.Claim("no dependence on the order of the rows", () => Difference(reversed, "in reverse order"));
        findings.Claim("weights that count as units", () =>
            Difference(LargeValuesSplit(), "once some rows are split into two of half the weight")
        );
        findings.Claim("estimates and influences that agree with the statistic", InfluenceFault);
        if (statistic.As<IMultipleOfTotal>() is { } multiple)
        {
            findings.Claim("being a multiple of the total", () => MultipleFault(multiple));
        }

        findings.Claim("edge values", EdgeFault);
        findings.Claim("thread safety", () =>
            Threads.Disagreement(
                20,
                size => statistic.Of(Take([.. Enumerable.Range(0, 20 + size)])),
                (a, b) => a.Equals(b)
            )
        );
    }

    private static WeightedValues Skewed(int others)
    {
        var random = new RandomSource(1, "check statistic");
        ImmutableArray<double> Column(double spread) =>
            [.. Enumerable.Range(0, Rows).Select(_ => 10 * Math.Exp(spread * random.NextGaussian()))];
        return new(Column(0.5), Column(0.3)) { Others = [.. Enumerable.Range(0, others).Select(_ => Column(0.5))] };
    }

    private WeightedValues Take(int[] rows)
    {
        ImmutableArray<double> Rows(ImmutableArray<double> column) => [.. rows.Select(row => column[row])];
        return new(Rows(_units.Values), Rows(_units.Weights)) { Others = [.. _units.Others.Select(Rows)] };
    }

    private WeightedValues LargeValuesSplit()
    {
        bool IsSplit(int row) => _units.Values[row] > 12;
        int[] rows = [.. Enumerable.Range(0, Rows), .. Enumerable.Range(0, Rows).Where(IsSplit)];
        return Take(rows) with { Weights = [.. rows.Select(row => _units.Weights[row] / (IsSplit(row) ? 2 : 1))] };
    }

    private string? Difference(WeightedValues same, string how)
    {
        var (before, after) = (statistic.Of(_units), statistic.Of(same));
        return Chance.Close(before, after) ? null : Invariant($"it is {before:G8}, but {after:G8} {how}");
    }

    private string? InfluenceFault()
    {
        var stated = statistic.Estimate(new WeightedDomain(_units));
        var numerical = new NumericalInfluence(statistic, _units).Estimate();
        if (!Chance.Close(stated.Value, numerical.Value))
        {
            return Invariant($"Estimate gives {stated.Value:G8} where Of gives {numerical.Value:G8}");
        }

        if (stated.Influence.IsDefault || stated.Influence.Length != Rows)
        {
            return "it did not give one influence for each row";
        }

        var gaps = stated
            .Influence.Zip(numerical.Influence, (own, found) => Math.Pow((own / stated.Divisor) - found, 2))
            .Sum();
        var squares = numerical.Influence.Sum(found => found * found);
        return gaps <= MostInfluenceError * MostInfluenceError * squares
            ? null
            : Invariant(
                $"its influences are {Math.Sqrt(gaps / squares):P0} off what changing the weights does, so its standard errors would be wrong"
            );
    }

    private string? MultipleFault(IMultipleOfTotal multiple)
    {
        var expected =
            new WeightedDomain(_units).Total(_units.Values) / (multiple.IsPerUnit ? _units.Weights.Sum() : 1);
        return Chance.Close(statistic.Of(_units), expected)
            ? null
            : Invariant($"it is {statistic.Of(_units):G8}, not {expected:G8}");
    }

    private string? EdgeFault()
    {
        foreach (var edge in (WeightedValues[])[Take([0]), Take([0, 0, 0])])
        {
            try
            {
                if (!double.IsFinite(statistic.Of(edge)))
                {
                    return "it is not finite for one value, or for equal ones. Throw NotApplicableException for those";
                }
            }
            catch (NotApplicableException)
            {
                // A clear refusal is sound.
            }
        }

        return null;
    }

    private sealed class WeightedDomain(WeightedValues units) : DomainSample
    {
        public override ImmutableArray<double> Values => units.Values;

        public override WeightedValues Weighted => units;

        public override double? KnownSize => null;

        public override double Total(ImmutableArray<double> values) =>
            values.Zip(units.Weights, (value, weight) => value * weight).Sum();

        public override StatisticEstimate Linearise(IStatistic statistic) =>
            new NumericalInfluence(statistic, units).Estimate();
    }
}
