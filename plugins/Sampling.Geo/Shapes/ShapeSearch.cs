using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Finds the shapes at some places, in one pass over the shapes.</summary>
/// <remarks>The places are few beside the shapes, so they are only sorted from west to east.</remarks>
internal sealed class ShapeSearch
{
    private readonly double[] _eastings;
    private readonly double[] _northings;
    private readonly double[] _gaps;
    private readonly int[] _order;
    private readonly double _reach;

    /// <param name="places">The places. Unknown ones are near nothing.</param>
    /// <param name="reach">The greatest distance that counts, in the units of the coordinates.</param>
    /// <param name="isGeographic">Whether a longitude may also be met a turn further east or west.</param>
    public ShapeSearch(IReadOnlyList<Position> places, double reach, bool isGeographic)
    {
        double[] turns = isGeographic ? [-360, 0, 360] : [0];
        List<double> eastings = [];
        List<int> order = [];
        for (var place = 0; place < places.Count; place++)
        {
            foreach (var turn in places[place].IsKnown ? turns : [])
            {
                eastings.Add(places[place].X + turn);
                order.Add(place);
            }
        }

        _reach = reach;
        _eastings = [.. eastings];
        _order = [.. order];
        Array.Sort(_eastings, _order);
        _northings = Array.ConvertAll(_order, place => places[place].Y);
        _gaps = new double[places.Count];
        Nearest = [.. Enumerable.Repeat(-1, places.Count)];
    }

    /// <summary>For each place, the row of the nearest shape so far that is within reach, or −1.</summary>
    public int[] Nearest { get; }

    /// <summary>For each place, the row of a shape that does not count.</summary>
    public IReadOnlyList<int>? PassedOver { get; init; }

    /// <param name="row">The shape's row.</param>
    /// <param name="box">Its bounds.</param>
    /// <param name="open">Gives the shape of a row, if some place is near enough to need it.</param>
    public void Add(int row, Envelope box, Func<int, Geometry> open)
    {
        Geometry? shape = null;
        for (var at = FirstFrom(box.MinX - _reach); at < _order.Length && _eastings[at] <= box.MaxX + _reach; at++)
        {
            var place = _order[at];
            var north = _northings[at];
            if (north < box.MinY - _reach || north > box.MaxY + _reach || PassedOver?[place] == row)
            {
                continue;
            }

            shape ??= open(row);
            var gap = shape.Distance(new Point(_eastings[at], north));
            if (gap <= _reach && (Nearest[place] < 0 || gap < _gaps[place]))
            {
                (Nearest[place], _gaps[place]) = (row, gap);
            }
        }
    }

    private int FirstFrom(double west)
    {
        var (low, high) = (0, _eastings.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = _eastings[middle] < west ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
