using System.Globalization;

namespace Sampling.Unequal;

/// <summary>
/// A rule's inclusion probabilities, with the certainty units set apart from those that chance decides.
/// </summary>
internal sealed class Targets
{
    private const double Decided = 1e-12;

    private Targets(UnitProbabilities rule, int? size)
    {
        var values = rule.Values.ToArray();
        List<int> certain = [],
            open = new(values.Length);
        for (var unit = 0; unit < values.Length; unit++)
        {
            if (values[unit] >= 1 - Decided)
            {
                certain.Add(unit);
                values[unit] = 1;
            }
            else if (values[unit] > 0)
            {
                open.Add(unit);
            }
        }

        Rule = rule;
        Size = size;
        Certain = [.. certain];
        if (size is not null && (OpenSize == 0 || OpenSize == open.Count))
        {
            // What is left open is only the rounding of a typed column.
            open.ForEach(unit => values[unit] = OpenSize == 0 ? 0 : 1);
            Certain = OpenSize == 0 ? Certain : [.. certain.Concat(open).Order()];
            open.Clear();
        }

        Open = [.. open];
        OpenProbabilities = Array.ConvertAll(Open, unit => values[unit]);
        if (size is not null)
        {
            CloseTheSum(OpenProbabilities, OpenSize);
        }

        Probabilities = values.Freeze();
    }

    public UnitProbabilities Rule { get; }

    /// <summary>The sample size, if it is fixed.</summary>
    public int? Size { get; }

    public ImmutableArray<double> Probabilities { get; }

    public int[] Certain { get; }

    /// <summary>
    /// The units with a probability strictly between 0 and 1, ascending. Samplers number them by their place here.
    /// </summary>
    public int[] Open { get; }

    public double[] OpenProbabilities { get; }

    /// <summary>How many open units a sample of fixed size holds.</summary>
    public int OpenSize => Size!.Value - Certain.Length;

    public static Targets ForRandomSize(IProbabilityRule rule, DesignContext context) =>
        new(rule.Compute(context), null);

    public static Targets ForFixedSize(IProbabilityRule rule, DesignContext context)
    {
        var probabilities = rule.Compute(context);
        return probabilities.WholeTotal is > 0 and var size
            ? new(probabilities, size)
            : throw new NotApplicableException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the probabilities sum to {probabilities.Total:G10}, and a design of fixed size needs a "
                        + $"whole number of at least 1. "
                        + $"Rescale them with the rule 'pps', or use the design 'poisson'."
                )
            );
    }

    /// <summary>The place of each unit of the frame among the open units, or −1.</summary>
    public int[] Places()
    {
        var places = new int[Probabilities.Length];
        Array.Fill(places, -1);
        for (var place = 0; place < Open.Length; place++)
        {
            places[Open[place]] = place;
        }

        return places;
    }

    /// <summary>The sample of the certainty units and the open units at the given places.</summary>
    public Sample SampleOf(ReadOnlySpan<int> places)
    {
        var units = new int[Certain.Length + places.Length];
        Certain.CopyTo(units, 0);
        for (var i = 0; i < places.Length; i++)
        {
            units[Certain.Length + i] = Open[places[i]];
        }

        return new(units);
    }

    /// <summary>
    /// The places of a sample's open units, or null if it repeats a unit, lacks a certain one or holds an impossible
    /// one.
    /// </summary>
    public int[]? PlacesOf(Sample sample)
    {
        int[] places = [.. sample.Units.Select(unit => Array.BinarySearch(Open, unit)).Where(place => place >= 0)];
        return
            sample.Units.Distinct().Count() == sample.Count
            && sample.Count == places.Length + Certain.Length
            && sample.Units.Count(unit => Probabilities[unit] == 1) == Certain.Length
            ? places
            : null;
    }

    // A typed column may miss the whole number by 1e-6. Sharing the gap by π(1 − π) keeps every value inside (0, 1).
    private static void CloseTheSum(double[] probabilities, int size)
    {
        var gap = size - new UnitProbabilities([.. probabilities]).Total;
        var step = Math.Clamp(gap / probabilities.Sum(p => p * (1 - p)), -0.5, 0.5);
        for (var place = 0; place < probabilities.Length; place++)
        {
            probabilities[place] += step * probabilities[place] * (1 - probabilities[place]);
        }
    }
}
