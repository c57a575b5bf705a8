namespace Sampling.Spatial;

/// <summary>
/// Orders units by hierarchical randomisation: the quadrants of every cell are visited in a random order of their own.
/// </summary>
/// <remarks>
/// The first cell is twice as wide as the frame and shifted at random, so no line between cells is favoured. In d
/// dimensions a cell has 2^d parts. Cells are divided until they hold one unit, or units on one spot.
/// </remarks>
internal sealed class QuadrantPath
{
    public const int MostDimensions = 8;
    private readonly ImmutableArray<ImmutableArray<double>> _axes;
    private readonly ImmutableArray<int> _units;
    private readonly double[] _corner;
    private readonly double _side;

    public QuadrantPath(EuclideanSpace space, ImmutableArray<int> units)
    {
        (_axes, _units) = (space.Axes, units);
        _corner = new double[_axes.Length];
        for (var k = 0; k < _corner.Length && !units.IsEmpty; k++)
        {
            var axis = _axes[k];
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var unit in units)
            {
                (least, most) = (Math.Min(least, axis[unit]), Math.Max(most, axis[unit]));
            }

            _corner[k] = least;
            _side = Math.Max(_side, most - least);
        }
    }

    /// <summary>The units along a new random path.</summary>
    public int[] Draw(RandomSource random)
    {
        var path = _units.ToArray();
        var places = new double[_axes.Length][];
        for (var k = 0; k < places.Length; k++)
        {
            var axis = _axes[k];
            var corner = _corner[k];
            var shift = random.NextDouble();
            var along = new double[axis.Length];
            places[k] = along;
            foreach (var unit in path)
            {
                along[unit] = _side > 0 ? (((axis[unit] - corner) / _side) + shift) / 2 : 0;
            }
        }

        new Division(places, path, random).Divide(0, path.Length, 0);
        return path;
    }

    /// <param name="places">Each unit's place within its current cell, from 0 to 1 along each axis.</param>
    /// <param name="path">The units, which are reordered.</param>
    /// <param name="random">The generator.</param>
    private sealed class Division(double[][] places, int[] path, RandomSource random)
    {
        // A place has no more bits than this, so units that are still together are on one spot.
        private const int MostLevels = 60;
        private readonly int[] _moved = new int[path.Length];
        private readonly byte[] _parts = new byte[path.Length];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Divide(int start, int count, int level)
        {
            var units = path.AsSpan(start, count);
            if (count <= 2 || level == MostLevels)
            {
                random.Shuffle(units);
                return;
            }

            Span<int> counts = stackalloc int[1 << places.Length],
                ends = stackalloc int[1 << places.Length],
                order = stackalloc int[1 << places.Length];
            for (var i = 0; i < count; i++)
            {
                var part = 0;
                foreach (var axis in places)
                {
                    var upper = axis[units[i]] >= 0.5 ? 1 : 0;
                    axis[units[i]] = (2 * axis[units[i]]) - upper;
                    part = (2 * part) + upper;
                }

                counts[_parts[i] = (byte)part]++;
            }

            var filled = 0;
            for (var part = 0; part < counts.Length; part++)
            {
                order[filled] = part;
                filled += counts[part] > 0 ? 1 : 0;
            }

            order = order[..filled];
            random.Shuffle(order);
            for (var k = 1; k < filled; k++)
            {
                ends[order[k]] = ends[order[k - 1]] + counts[order[k - 1]];
            }

            for (var i = 0; i < count; i++)
            {
                _moved[ends[_parts[i]]++] = units[i];
            }

            _moved.AsSpan(0, count).CopyTo(units);
            foreach (var part in order)
            {
                Divide(start + ends[part] - counts[part], counts[part], level + 1);
            }
        }
    }
}
