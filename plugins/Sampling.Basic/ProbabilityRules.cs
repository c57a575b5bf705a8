using static System.FormattableString;

namespace Sampling.Basic;

/// <summary>Gives every unit the probability n/N, and every place in an area or a length the same density.</summary>
[Component("equal", Title = "equal probabilities")]
public sealed class EqualProbabilities : IProbabilityRule
{
    public UnitProbabilities Compute(DesignContext context) =>
        context.Frame.Measures is { } measures && measures.AsSpan().ContainsAnyExcept(measures[0])
            ? ProportionalToSize.Of([.. measures], context.RequireSize(), "")
            : new(
                Enumerable
                    .Repeat((double)context.RequireSize() / context.Frame.Count, context.Frame.Count)
                    .ToArray()
                    .Freeze()
            );
}

/// <summary>Takes the probabilities from a column. Their sum is the sample size, so <c>n</c> may be left out.</summary>
[Component("column", Title = "probabilities given in the frame")]
public sealed class ColumnProbabilities(ColumnProbabilities.Options options) : IProbabilityRule
{
    /// <param name="Name">The column of probabilities, each from 0 to 1.</param>
    public sealed record Options([Column] string Name);

    public UnitProbabilities Compute(DesignContext context)
    {
        var frame = context.Frame;
        if (frame.Measures is not null)
        {
            throw new NotApplicableException(
                $"a place in an area or a length has no probability of its own. For a density that follows the column, use {{type: pps, size: {options.Name}}}."
            );
        }

        var values = context.Frame.Numbers(options.Name);
        for (var unit = 0; unit < values.Length; unit++)
        {
            if (values[unit] is < 0 or > 1)
            {
                throw new InputException(
                    Invariant($"unit '{frame.Id(unit)}' has {values[unit]} in column '{options.Name}', but a ")
                        + "probability lies from 0 to 1. "
                        + Invariant($"For sizes, use {{type: pps, size: {options.Name}}}."),
                    frame.Locate(unit)
                );
            }
        }

        var probabilities = new UnitProbabilities(values);
        if (probabilities.Total == 0)
        {
            throw new NotApplicableException(
                $"every probability in column '{options.Name}' is 0, so nothing can be drawn."
            );
        }

        if (context.Size is not null && probabilities.WholeTotal != context.Size)
        {
            throw new NotApplicableException(
                Invariant($"the probabilities in column '{options.Name}' sum to {probabilities.Total:G10}, ")
                    + Invariant($"but n is {context.Size}. Leave `n` out, or rescale them with {{type: pps, ")
                    + Invariant($"size: {options.Name}}}.")
            );
        }

        return probabilities;
    }
}

/// <summary>
/// Makes the probabilities proportional to size. Units that would pass 1 are taken with certainty, and the rest
/// rescaled until none does.
/// </summary>
[Component(
    "pps",
    Variants = [
        "power: 0.5",
        "power: 0.75",
        "floor: 0.1",
        "floor: 0.5",
        "power: 0.25, floor: 0.1",
        "power: 0.5, floor: 0.1",
        "power: 0.5, floor: 0.5",
        "power: 0.75, floor: 0.1",
        "power: 0.75, floor: 0.5",
    ],
    Citation = "Tillé (2006)",
    Title = "probabilities proportional to size"
)]
public sealed class ProportionalToSize(ProportionalToSize.Options options) : IProbabilityRule
{
    // A share that misses 1 by rounding alone is a certainty unit.
    private const double Certain = 1 - 1e-12;

    /// <param name="Size">The column of sizes. A unit of size 0 is never drawn, unless there is a `floor`. In an area or a length, the density of points follows it.</param>
    /// <param name="Power">The power of the size to use: 0.5 gives root-pps.</param>
    /// <param name="Floor">
    /// The least size, as a share of the mean size. Smaller sizes are raised to it before the power is taken, which
    /// gives units of size 0 a chance and bounds the weights.
    /// </param>
    public sealed record Options([Column] string Size, double Power = 1, [Range(0.0, 100.0)] double? Floor = null);

    public UnitProbabilities Compute(DesignContext context)
    {
        var n = context.RequireSize();
        var sizes = Sizes(context.Frame);
        var positive = sizes.Length - sizes.AsSpan().Count(0);
        if (positive < n)
        {
            throw new NotApplicableException(
                $"n = {n}, but only {positive} units have a size above 0 in column '{options.Size}'. "
                    + "Ask for fewer, or give the others a size, as `floor: 0.1` does."
            );
        }

        return Of(sizes, n, options.Size);
    }

    /// <summary>The probabilities for some sizes, which it overwrites.</summary>
    internal static UnitProbabilities Of(double[] sizes, int n, string column)
    {
        var probabilities = new double[sizes.Length];
        for (int left = n, capped = 1; capped > 0 && left > 0; left -= capped)
        {
            var total = Sum(sizes, column);
            capped = 0;
            for (var unit = 0; unit < sizes.Length; unit++)
            {
                if (sizes[unit] == 0)
                {
                    continue;
                }

                probabilities[unit] = sizes[unit] / total * left;
                if (probabilities[unit] >= Certain)
                {
                    (probabilities[unit], sizes[unit]) = (1, 0);
                    capped++;
                }
            }
        }

        return new(probabilities.Freeze());
    }

    // Kahan's sum, so that millions of probabilities still add up to n.
    private static double Sum(double[] sizes, string column)
    {
        double sum = 0,
            lost = 0;
        foreach (var size in sizes)
        {
            var next = sum + (size - lost);
            lost = next - sum - (size - lost);
            sum = next;
        }

        return double.IsFinite(sum)
            ? sum
            : throw new InputException($"the sizes in column '{column}' are too large to add up. Rescale the column.");
    }

    private double[] Sizes(Frame frame)
    {
        var sizes = frame.Numbers(options.Size).AsSpan().ToArray();
        var floor =
            options.Floor > 0
                ? options.Floor.Value * Sum([.. frame.Amounts(frame.Numbers(options.Size))], options.Size) / frame.Size
                : 0;
        var (power, measures) = (options.Power, frame.Measures);
        for (var unit = 0; unit < sizes.Length; unit++)
        {
            if (sizes[unit] < 0)
            {
                throw Negative(frame, unit, sizes[unit]);
            }

            var size = sizes[unit] > floor ? sizes[unit] : floor;
            if (power != 1 && size > 0)
            {
                size = power == 0.5 ? Math.Sqrt(size) : Math.Pow(size, power);
            }

            sizes[unit] = size * (measures?[unit] ?? 1);
        }

        return sizes;
    }

    private InputException Negative(Frame frame, int unit, double size) =>
        new(
            Invariant($"unit '{frame.Id(unit)}' has the negative size {size} in column ")
                + Invariant($"'{options.Size}'. A size is 0 or more."),
            frame.Locate(unit)
        );
}
