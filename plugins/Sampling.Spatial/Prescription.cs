namespace Sampling.Spatial;

/// <summary>
/// The inclusion probabilities that a design must honour, with the units that they settle in advance set apart.
/// </summary>
internal sealed class Prescription
{
    /// <summary>A probability this close to 0 or 1 is decided.</summary>
    public const double Settled = 1e-12;

    public Prescription(UnitProbabilities probabilities)
    {
        var values = probabilities.Values;
        var (open, count, certain) = (new int[values.Length], 0, new List<int>());
        for (var unit = 0; unit < values.Length; unit++)
        {
            if (values[unit] >= 1 - Settled)
            {
                certain.Add(unit);
            }
            else if (values[unit] > Settled)
            {
                open[count++] = unit;
            }
        }

        Array.Resize(ref open, count);
        (Probabilities, Open, Certain) = (probabilities, open.Freeze(), [.. certain]);
    }

    public UnitProbabilities Probabilities { get; }

    public ImmutableArray<double> Values => Probabilities.Values;

    /// <summary>The units that chance decides, ascending.</summary>
    public ImmutableArray<int> Open { get; }

    /// <summary>The units in every sample, ascending.</summary>
    public ImmutableArray<int> Certain { get; }

    /// <summary>The expected number of open units in a sample.</summary>
    public double OpenTotal => Probabilities.Total - Certain.Length;

    /// <summary>How many open units it takes, on average, for their probabilities to sum to 1.</summary>
    public double UnitsPerSelection => Open.Length / Math.Max(1, OpenTotal);
}
