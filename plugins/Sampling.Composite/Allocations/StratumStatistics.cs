namespace Sampling.Composite;

/// <summary>Summaries of a column over each stratum.</summary>
internal static class StratumStatistics
{
    /// <summary>Each stratum's standard deviation, with the divisor N − 1; 0 for a stratum of one unit.</summary>
    public static double[] Deviations(this AllocationContext context, string column)
    {
        var values = context.Frame.Numbers(column);
        return
        [
            .. context.Strata.Select(stratum =>
                context.Frame.Measures is { } measures
                    ? Deviation(values, stratum.Units, measures)
                    : Deviation(values, stratum.Units)
            ),
        ];
    }

    /// <summary>A stratum's number of units, or its area or length.</summary>
    public static double SizeOf(this AllocationContext context, Stratum stratum) => context.Frame.SizeOf(stratum.Units);

    public static double Deviation(
        ImmutableArray<double> values,
        ImmutableArray<int> units,
        ImmutableArray<double> measures
    )
    {
        var size = units.Sum(unit => measures[unit]);
        var mean = units.Sum(unit => measures[unit] * values[unit]) / size;
        return Math.Sqrt(units.Sum(unit => measures[unit] * (values[unit] - mean) * (values[unit] - mean)) / size);
    }

    public static double Deviation(ImmutableArray<double> values, ImmutableArray<int> units)
    {
        var mean = units.Average(unit => values[unit]);
        return Math.Sqrt(
            units.Sum(unit => (values[unit] - mean) * (values[unit] - mean)) / Math.Max(1, units.Length - 1)
        );
    }

    /// <summary>The cost of one unit in each stratum: as given by label, or the mean of a column, or else 1.</summary>
    public static double[] UnitCosts(
        this AllocationContext context,
        string? column,
        IReadOnlyDictionary<string, double>? given
    )
    {
        var strata = context.Strata;
        var costs = given is not null
            ? strata.Lookup(given, "costs", context.Frame.IsSubset)
            : [.. context.Totals(column).Select((total, h) => total / context.SizeOf(strata[h]))];
        return Array.FindIndex(costs, cost => !(cost > 0)) is >= 0 and var free
            ? throw new InputException($"the cost in stratum '{strata[free].Label}' must be positive.")
            : costs;
    }

    /// <summary>Each stratum's total, which may not be negative; its number of units if there is no column.</summary>
    public static double[] Totals(this AllocationContext context, string? column)
    {
        if (column is null)
        {
            return [.. context.Strata.Select(context.SizeOf)];
        }

        var values = context.Frame.Amounts(context.Frame.Numbers(column));
        var totals = new double[context.Strata.Count];
        foreach (var (h, stratum) in context.Strata.Index())
        {
            totals[h] = stratum.Units.Sum(unit => values[unit]);
            if (!(totals[h] >= 0))
            {
                throw new InputException(
                    $"column '{column}' has a negative total in stratum '{stratum.Label}', so it cannot "
                        + "measure the stratum's size."
                );
            }
        }

        return totals;
    }

    /// <summary>Each stratum's entry in an option that lists the strata by label.</summary>
    /// <param name="strata">The strata.</param>
    /// <param name="entries">The option's entries.</param>
    /// <param name="option">The option's name, for messages.</param>
    /// <param name="partOfFrame">
    /// Whether these are the strata of only a part of the frame, so that entries may be left over.
    /// </param>
    public static T[] Lookup<T>(
        this IReadOnlyList<Stratum> strata,
        IReadOnlyDictionary<string, T> entries,
        string option,
        bool partOfFrame
    )
    {
        List<string> labels = [.. strata.Select(stratum => stratum.Label)];
        if (!partOfFrame && entries.Keys.Except(labels).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"`{option}` names '{unknown}', which is not a stratum. {Spelling.Suggest(unknown, labels)}"
            );
        }

        return labels.Except(entries.Keys).ToList() is { Count: > 0 } missing
            ? throw new InputException(
                $"`{option}` has no entry for {Stratified.Name(missing)}. Give one for every stratum."
            )
            : [.. labels.Select(label => entries[label])];
    }
}
