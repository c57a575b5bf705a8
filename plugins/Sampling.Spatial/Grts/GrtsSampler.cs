namespace Sampling.Spatial;

/// <summary>
/// Lays the open units end to end along a quadrant path, each as long as its probability, and takes those at steps of
/// 1.
/// </summary>
internal sealed class GrtsSampler(EuclideanSpace space, Prescription prescription, int reserve)
    : PrescribedSampler(prescription),
        ISpread
{
    private readonly QuadrantPath _quadrants = new(space, prescription.Open);

    public Space Space => space;

    public override Sample Draw(RandomSource random)
    {
        var path = _quadrants.Draw(random);
        var ends = new double[path.Length];
        var sum = 0.0;
        for (var k = 0; k < path.Length; k++)
        {
            sum += Prescription.Values[path[k]];
            ends[k] = sum;
        }

        var start = random.NextDouble();
        var taken = ReverseHierarchical(Systematic(ends, start), random);
        int[] units = [.. Prescription.Certain, .. taken.Select(place => path[place])];
        return new(units, [OutputColumn.Numbers("site_order", units.Length, row => row + 1)])
        {
            Reserve =
                reserve == 0
                    ? []
                    : [.. Replacements(ends, start, taken, random).Take(reserve).Select(place => path[place])],
        };
    }

    /// <summary>
    /// Reorders places by their reversed base-4 digits, so that any first few are spread along the whole path.
    /// </summary>
    /// <remarks>A random rotation first gives every site the same chance of each rank.</remarks>
    private static int[] ReverseHierarchical(int[] places, RandomSource random)
    {
        var ordered = new int[places.Length];
        var digits = 0;
        var turn = places.Length == 0 ? 0 : random.Next(places.Length);
        while (1L << (2 * digits) < places.Length)
        {
            digits++;
        }

        for (var (address, count) = (0L, 0); count < places.Length; address++)
        {
            var reversed = 0L;
            for (var digit = 0; digit < digits; digit++)
            {
                reversed = (reversed << 2) | ((address >> (2 * digit)) & 3);
            }

            if (reversed < places.Length)
            {
                ordered[count++] = places[(reversed + turn) % places.Length];
            }
        }

        return ordered;
    }

    // The places on the path at start, start + 1 and so on. The clamps only ever act on rounding error.
    private int[] Systematic(double[] ends, double start)
    {
        var length = ends.Length == 0 ? 0 : ends[^1];
        var size = Traits.FixedSize - Prescription.Certain.Length;
        var places = new int[size ?? (int)Math.Ceiling(length - start)];
        var previous = -1;
        for (var k = 0; k < places.Length; k++)
        {
            var found = Array.BinarySearch(ends, (start + k) * (length / size ?? 1));
            var place = found < 0 ? ~found : found + 1;
            places[k] = Math.Clamp(place, previous + 1, ends.Length - places.Length + k);
            previous = places[k];
        }

        return places;
    }

    // Further systematic samples on the same path, at 1/2, 1/4, 3/4 … of a step from the first, fall in the gaps that
    // it left.
    private IEnumerable<int> Replacements(double[] ends, double start, int[] taken, RandomSource random)
    {
        var used = new HashSet<int>(taken);
        var rounds = 64 * (1 + ((long)reserve / Math.Max(1, taken.Length)));
        for (var round = 1L; round <= rounds && used.Count < ends.Length; round++)
        {
            var offset = 0.0;
            for (var (bits, half) = (round, 0.5); bits > 0; bits >>= 1, half /= 2)
            {
                offset += (bits & 1) * half;
            }

            foreach (var place in ReverseHierarchical(Systematic(ends, (start + offset) % 1), random).Where(used.Add))
            {
                yield return place;
            }
        }

        // What is left is too short for the steps to hit.
        foreach (
            var place in ReverseHierarchical(
                [.. Enumerable.Range(0, ends.Length).Where(place => !used.Contains(place))],
                random
            )
        )
        {
            yield return place;
        }
    }
}
