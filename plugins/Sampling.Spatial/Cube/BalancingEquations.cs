namespace Sampling.Spatial;

/// <summary>
/// Each open unit's coefficients x/π in the balancing equations, the first of which fixes the sample size.
/// </summary>
/// <remarks>
/// Columns are centred and scaled, and then each unit's coefficients are divided by their greatest. That describes the
/// same samples, and lets one tolerance serve for values near 1e9 and probabilities near 0.
/// </remarks>
internal sealed class BalancingEquations
{
    public const int MostColumns = 200;
    private const double Proportional = 1e-13;
    private readonly double[] _coefficients;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BalancingEquations(DesignContext context, Prescription prescription, IReadOnlyList<string> columns)
    {
        if (columns.Count is 0 or > MostColumns)
        {
            throw new InputException($"`balance` takes from 1 to {MostColumns} columns, and has {columns.Count}.");
        }

        Columns = [.. columns.Select(context.Frame.Numbers).Select(context.Frame.Amounts)];

        // A column in proportion to the probabilities is balanced by the size alone.
        var scaled = Columns.Select(column => Scale(column, prescription)).Where(column => column.Factor > 0).ToArray();
        Count = scaled.Length + 1;
        if (Count > prescription.OpenTotal && prescription.Open.Length > 0 && Count > 1)
        {
            context.Diagnostics.Warn(
                FormattableString.Invariant($"a sample with {prescription.OpenTotal:0.##} units left to ")
                    + FormattableString.Invariant($"chance is too small to balance on its size and {Count - 1} ")
                    + "column(s). Its probabilities hold, but expect poor balance."
            );
        }

        if ((long)Count * context.Frame.Count > Array.MaxLength)
        {
            throw new NotApplicableException(
                "units times balancing columns is limited to two billion. "
                    + "Balance on fewer columns, or stratify the frame."
            );
        }

        _coefficients = HugePages.Cleared<double>(Count * context.Frame.Count);
        foreach (var unit in prescription.Open)
        {
            var row = _coefficients.AsSpan(unit * Count, Count);
            var greatest = row[0] = prescription.Values[unit];
            for (var k = 0; k < scaled.Length; k++)
            {
                row[k + 1] = (scaled[k].Values[unit] - (scaled[k].Centre * row[0])) * scaled[k].Factor;
                greatest = double.MaxNative(greatest, Math.Abs(row[k + 1]));
            }

            var shrink = 1 / greatest;
            foreach (ref var coefficient in row)
            {
                coefficient *= shrink;
            }
        }
    }

    /// <summary>The columns as the frame has them.</summary>
    public IReadOnlyList<ImmutableArray<double>> Columns { get; }

    /// <summary>The number of equations.</summary>
    public int Count { get; }

    /// <summary>A unit's coefficients. The first is the factor by which all were shrunk.</summary>
    public ReadOnlySpan<double> this[int unit] => _coefficients.AsSpan(unit * Count, Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ImmutableArray<double> Values, double Centre, double Factor) Scale(
        ImmutableArray<double> values,
        Prescription prescription
    )
    {
        var probabilities = prescription.Values;
        double total = 0,
            size = 0,
            magnitude = 0,
            drift = 0,
            spread = 0;
        foreach (var unit in prescription.Open)
        {
            (total, size, magnitude) = (
                total + values[unit],
                size + probabilities[unit],
                magnitude + Math.Abs(values[unit])
            );
        }

        // The second pass takes out the rounding error of the first, which would pass for variation.
        var centre = total / size;
        foreach (var unit in prescription.Open)
        {
            drift += values[unit] - (centre * probabilities[unit]);
        }

        centre += drift / size;
        foreach (var unit in prescription.Open)
        {
            spread += Math.Abs(values[unit] - (centre * probabilities[unit]));
        }

        return magnitude < 1e280
            ? (values, centre, spread > Proportional * magnitude && spread > 1e-280 ? size / spread : 0)
            : throw new InputException("the values of a balancing column sum to more than 1e280. Rescale it.");
    }
}
