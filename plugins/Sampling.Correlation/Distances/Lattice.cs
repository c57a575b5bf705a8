using System.Runtime.CompilerServices;

namespace Sampling.Correlation;

/// <summary>
/// A regular grid on which every unit has a cell of its own, with the cells numbered so that a lag fixes a distance.
/// </summary>
/// <remarks>
/// An axis of m cells gets a stride of 2m − 1, so that a lag splits in one way only into offsets from −(m − 1) to m −
/// 1.
/// </remarks>
internal sealed class Lattice(int[] places, (double Step, int Cells)[] axes)
{
    private const double Tolerance = 1e-9,
        MostPlacesPerUnit = 64,
        MostPlaces = 1 << 25;
    private static readonly ConditionalWeakTable<Frame, Lattice?> Known = [];

    /// <summary>The grid of a frame's plane coordinates, or null if they are scattered or too sparse.</summary>
    public static Lattice? Of(Frame frame) => Known.GetValue(frame, Find);

    public int Place(int unit) => places[unit];

    public double Distance(int lag)
    {
        var sum = 0.0;
        foreach (var (step, cells) in axes)
        {
            var (rest, shifted) = Math.DivRem(lag + cells - 1, (2 * cells) - 1);
            var gap = (shifted - (cells - 1)) * step;
            (sum, lag) = (sum + (gap * gap), rest);
        }

        return Math.Sqrt(sum);
    }

    private static Lattice? Find(Frame frame)
    {
        var places = new int[frame.Count];
        var axes = new List<(double, int)>();
        var stride = 1.0;
        foreach (var values in frame.Coordinates!.Columns.Select(frame.Numbers))
        {
            double[] sorted = [.. values.Order()];
            var least = sorted
                .Zip(sorted.Skip(1), (low, high) => high - low)
                .Where(gap => gap > 0)
                .DefaultIfEmpty()
                .Min();
            if (least == 0)
            {
                continue;
            }

            var steps = Math.Round((sorted[^1] - sorted[0]) / least);
            if (stride * (steps + 1) > Math.Min(MostPlacesPerUnit * frame.Count, MostPlaces))
            {
                return null;
            }

            var step = (sorted[^1] - sorted[0]) / steps;
            for (var unit = 0; unit < places.Length; unit++)
            {
                var cell = (values[unit] - sorted[0]) / step;
                if (Math.Abs(cell - Math.Round(cell)) > Tolerance)
                {
                    return null;
                }

                places[unit] += (int)(stride * Math.Round(cell));
            }

            axes.Add((step, (int)steps + 1));
            stride *= (2 * steps) + 1;
        }

        return places.Distinct().Count() == places.Length ? new(places, [.. axes]) : null;
    }
}
