namespace Sampling.Composite;

/// <summary>The division of a frame into take-all, take-some and take-none units.</summary>
internal static class TakeClasses
{
    /// <summary>
    /// Probabilities of 1 for the <paramref name="count"/> largest units, with ties in frame order, and 0 for the rest.
    /// </summary>
    public static double[] TakeAll(ImmutableArray<double> sizes, int count, int sampleSize)
    {
        if (count > sampleSize)
        {
            throw new NotApplicableException(
                $"`take-all` is {count}, which is more than the sample size of {sampleSize}. Lower it."
            );
        }

        var probabilities = new double[sizes.Length];
        foreach (var unit in Enumerable.Range(0, sizes.Length).OrderByDescending(unit => sizes[unit]).Take(count))
        {
            probabilities[unit] = 1;
        }

        return probabilities;
    }

    public static ImmutableArray<double> Sizes(Frame frame, string column)
    {
        var sizes = frame.Numbers(column);
        for (var unit = 0; unit < sizes.Length; unit++)
        {
            if (sizes[unit] < 0)
            {
                throw new InputException(
                    $"unit '{frame.Id(unit)}' has a negative size in column '{column}'. A size is 0 or more.",
                    frame.Locate(unit)
                );
            }
        }

        return sizes;
    }

    /// <summary>What each unit's error is to be proportional to: a column, or else 1.</summary>
    public static ImmutableArray<double> Targets(Frame frame, string? column)
    {
        var targets = column is null ? [.. Enumerable.Repeat(1.0, frame.Count)] : frame.Numbers(column);
        for (var unit = 0; unit < targets.Length; unit++)
        {
            if (targets[unit] <= 0)
            {
                throw new InputException(
                    $"unit '{frame.Id(unit)}' has a target in column '{column}' that is not positive. Only a census has no error.",
                    frame.Locate(unit)
                );
            }
        }

        return targets;
    }

    /// <summary>Records the numbers of take-all and take-none units, and says whether there are any of the latter.</summary>
    public static bool ReportTakeNone(double[] probabilities, IDiagnostics diagnostics)
    {
        var none = probabilities.AsSpan().Count(0);
        diagnostics.Record("take_all", probabilities.AsSpan().Count(1));
        diagnostics.Record("take_none", none);
        if (none > 0)
        {
            diagnostics.Warn(
                $"{none} of the {probabilities.Length} units are take-none. "
                    + "Horvitz–Thompson cannot cover them, so estimates come from the model by default."
            );
        }

        return none > 0;
    }

    public static UnitProbabilities Marked(double[] probabilities, string? estimator = null) =>
        new(probabilities.Freeze())
        {
            Columns = [OutputColumn.Text("class", probabilities.Length, unit => probabilities[unit] switch
                    {
                        0 => "take-none",
                        1 => "take-all",
                        _ => "take-some",
                    })],
            Estimator = estimator,
        };
}
