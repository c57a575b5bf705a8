namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// Finds each row's influence on a statistic that has no formula for it, by changing the row's weight.
/// </summary>
/// <remarks>
/// A smooth statistic gets its derivative. One that moves in steps, as a median does, has the derivative 0, and gets
/// its slope over a change as large as the sampling error instead, which is the idea of Woodruff (1952).
/// </remarks>
internal sealed class NumericalInfluence(IStatistic statistic, WeightedValues units)
{
    /// <summary>With more distinct values than this, the influence of most is interpolated.</summary>
    public const int MostProbed = 1000;

    /// <summary>The most rows of a statistic of several columns, each of which must be probed.</summary>
    public const int MostRows = 20_000;

    private const double SmallStep = 1e-4;
    private const int SmoothnessTrials = 16;
    private const double TrialChange = 0.5;
    private const double MostChange = 0.9;

    // The share of the squared changes that a derivative may leave unexplained.
    private const double MostUnexplained = 0.1;

    private readonly double _value = statistic.Of(units);

    public StatisticEstimate Estimate()
    {
        var derivatives = IsFlat() ? null : AtEveryRow(Derivative);
        var influences = derivatives is not null && Explains(derivatives) ? derivatives : Slopes();
        return new(_value, influences.Freeze());
    }

    // Whether a slight change of all the weights leaves the statistic as it is, which spares the derivatives.
    private bool IsFlat()
    {
        var random = new RandomSource(0, "influence");
        var shaken = units.Weights.Select(weight => weight * (1 + (SmallStep * random.NextDouble())));
        return statistic.Of(units with { Weights = [.. shaken] }) == _value;
    }

    private double WithMoreWeight(int row, double added) =>
        statistic.Of(units with { Weights = units.Weights.SetItem(row, units.Weights[row] + added) });

    private double Derivative(int row)
    {
        var step = SmallStep * Math.Abs(units.Weights[row]);
        return step == 0 ? 0 : (WithMoreWeight(row, step) - WithMoreWeight(row, -step)) / (2 * step);
    }

    private double[] Slopes()
    {
        var weights = units.Weights;
        var size = weights.Sum();

        // Twice the standard error of a share of the weight, and at most all of it.
        var added = Math.Min(size, 2 * Math.Sqrt(weights.Sum(weight => weight * weight)));

        // The weights are scaled back to their sum, and the effect of that scaling is added as its own slope.
        var shrink = size / (size + added);
        var shrunk = ImmutableArray.CreateRange(weights, weight => weight * shrink);
        var growth = (statistic.Of(units with { Weights = [.. weights.Select(weight => 2 * weight)] }) - _value) / size;
        var slopes = AtEveryRow(row =>
        {
            var mixed = shrunk.SetItem(row, shrunk[row] + (added * shrink));
            return (statistic.Of(units with { Weights = mixed }) - _value) / added;
        });
        var mean = slopes.Zip(weights, (slope, weight) => slope * weight).Sum() / size;
        var centred = Array.ConvertAll(slopes, slope => slope - mean);
        var scale = ScaleOf(centred);
        return Array.ConvertAll(centred, slope => (scale * slope) + growth);
    }

    // Slopes found row by row are too small near the statistic itself. Moving all the weights two standard errors
    // along them, both ways, shows by how much.
    private double ScaleOf(double[] slopes)
    {
        double[] terms = [.. slopes.Zip(units.Weights, (slope, weight) => slope * weight)];
        var error = Math.Sqrt(Numerics.Vectors.Dot(terms, terms));
        if (error == 0)
        {
            return 1;
        }

        double[] added =
        [
            .. terms.Zip(units.Weights, (term, weight) =>
                weight * Math.Clamp(2 * term / error, -MostChange, MostChange)
            ),
        ];
        return Math.Max(1, CentralChange(added) / Numerics.Vectors.Dot(added, slopes));
    }

    private double CentralChange(double[] added)
    {
        double Moved(int sign) =>
            statistic.Of(
                units with
                {
                    Weights = [.. units.Weights.Zip(added, (weight, more) => weight + (sign * more))],
                }
            );
        return (Moved(1) - Moved(-1)) / 2;
    }

    // Whether the influences predict what random changes of all the weights do to the statistic.
    private bool Explains(double[] influences)
    {
        var random = new RandomSource(0, "influence");
        var (changes, unexplained) = (0.0, 0.0);
        for (var trial = 0; trial < SmoothnessTrials; trial++)
        {
            double[] added =
            [
                .. units.Weights.Select(weight => weight * (random.Next(2) == 0 ? -TrialChange : TrialChange)),
            ];
            var change = CentralChange(added);
            changes += change * change;
            unexplained += Math.Pow(change - Numerics.Vectors.Dot(added, influences), 2);
        }

        return changes > 0 && unexplained <= MostUnexplained * changes;
    }

    private double[] AtEveryRow(Func<int, double> influence)
    {
        var rows = Enumerable.Range(0, units.Count);
        if (units.Others.Count > 0)
        {
            return units.Count <= MostRows
                ? [.. rows.Select(influence)]
                : throw new NotApplicableException(
                    $"a statistic of several columns must state its own influences where a domain has over {MostRows} rows."
                );
        }

        // Rows with one value have one influence.
        var probes = Probes([.. rows.DistinctBy(row => units.Values[row]).OrderBy(row => units.Values[row])]);
        var values = Array.ConvertAll(probes, row => units.Values[row]);
        var influences = Array.ConvertAll(probes, row => influence(row));
        return [.. units.Values.Select(value => Interpolate(values, influences, value))];
    }

    // Both tails in full, where influences differ most, and even steps between them.
    private static int[] Probes(int[] ordered)
    {
        if (ordered.Length <= MostProbed)
        {
            return ordered;
        }

        const int Tail = MostProbed / 10;
        const int Middle = MostProbed - (2 * Tail);
        var between = Enumerable
            .Range(0, Middle)
            .Select(step => ordered[Tail + (int)((long)step * (ordered.Length - (2 * Tail)) / Middle)]);
        return [.. ordered[..Tail], .. between, .. ordered[^Tail..]];
    }

    private static double Interpolate(double[] values, double[] influences, double value)
    {
        var found = Array.BinarySearch(values, value);
        if (found >= 0)
        {
            return influences[found];
        }

        var (below, above) = (~found - 1, ~found);
        return double.Lerp(
            influences[below],
            influences[above],
            (value - values[below]) / (values[above] - values[below])
        );
    }
}
