namespace Sampling;

/// <summary>Units as points in any number of dimensions, or on a sphere within them.</summary>
/// <remarks>
/// On a sphere the arc grows with the chord, so neighbours can be ranked by straight lines, across the date line and
/// the poles alike.
/// </remarks>
public sealed class EuclideanSpace : Space
{
    /// <summary>The mean radius of the Earth in metres, the unit of great-circle distances.</summary>
    public const double EarthRadius = 6_371_008.8;

    private const double LargestCoordinate = 1e100;
    private readonly bool _onGlobe;

    /// <summary>Places units by one column of coordinates for each dimension.</summary>
    public EuclideanSpace(ImmutableArray<ImmutableArray<double>> axes)
        : this(axes, false)
    {
        foreach (var axis in axes)
        {
            foreach (var value in axis)
            {
                if (!(Math.Abs(value) <= LargestCoordinate))
                {
                    throw new InputException(
                        FormattableString.Invariant(
                            $"the coordinate {value} is beyond the limit of ±1e100. Rescale the column."
                        )
                    );
                }
            }
        }
    }

    private EuclideanSpace(ImmutableArray<ImmutableArray<double>> axes, bool onGlobe)
    {
        if (axes.IsDefaultOrEmpty || axes.Any(axis => axis.Length != axes[0].Length))
        {
            throw new ArgumentException("A space needs one or more axes of one length.", nameof(axes));
        }

        (Axes, _onGlobe) = (axes, onGlobe);
    }

    /// <summary>The coordinates, by dimension and then by unit.</summary>
    public ImmutableArray<ImmutableArray<double>> Axes { get; }

    /// <inheritdoc/>
    public override int Count => Axes[0].Length;

    /// <summary>Places the units at their positions in the list.</summary>
    public static EuclideanSpace AlongList(Frame frame) =>
        new(
            [
                [.. Enumerable.Range(0, frame.Count).Select(unit => (double)frame.Position(unit))],
            ],
            false
        );

    /// <summary>Places the units on the Earth by columns of degrees. Longitudes may run from −360 to 360.</summary>
    public static EuclideanSpace OnGlobe(Frame frame, string longitude, string latitude)
    {
        ImmutableArray<double> east = frame.Numbers(longitude),
            north = frame.Numbers(latitude);
        double[] x = new double[frame.Count],
            y = new double[frame.Count],
            z = new double[frame.Count];
        for (var unit = 0; unit < frame.Count; unit++)
        {
            if (Math.Abs(north[unit]) > 90 || Math.Abs(east[unit]) > 360)
            {
                throw new InputException(
                    FormattableString.Invariant(
                        $"longitude {east[unit]} and latitude {north[unit]} are not a place on the globe. Check that '{longitude}' and '{latitude}' are in degrees and not swapped."
                    ),
                    frame.Locate(unit)
                );
            }

            var (sinEast, cosEast) = double.SinCosPi(Math.IEEERemainder(east[unit], 360) / 180);
            var (sinNorth, cosNorth) = double.SinCosPi(north[unit] / 180);
            (x[unit], y[unit], z[unit]) = (
                EarthRadius * cosNorth * cosEast,
                EarthRadius * cosNorth * sinEast,
                EarthRadius * sinNorth
            );
        }

        return new([x.Freeze(), y.Freeze(), z.Freeze()], true);
    }

    /// <summary>The squared straight-line distance between two units, summed in the order of the axes.</summary>
    public double SquaredChord(int first, int second)
    {
        var sum = 0.0;
        foreach (var axis in Axes.AsSpan())
        {
            var gap = axis[first] - axis[second];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>The distance that a squared straight-line distance stands for.</summary>
    public double DistanceOf(double squaredChord) =>
        _onGlobe
            ? 2 * EarthRadius * Math.Asin(Math.Min(1, Math.Sqrt(squaredChord) / (2 * EarthRadius)))
            : Math.Sqrt(squaredChord);

    /// <inheritdoc/>
    public override double Between(int first, int second) => DistanceOf(SquaredChord(first, second));

    /// <inheritdoc/>
    public override EuclideanSpace Subset(ImmutableArray<int> units)
    {
        var axes = new ImmutableArray<double>[Axes.Length];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            var (all, taken) = (Axes[axis], new double[units.Length]);
            for (var row = 0; row < taken.Length; row++)
            {
                taken[row] = all[units[row]];
            }

            axes[axis] = taken.Freeze();
        }

        return new(axes.Freeze(), _onGlobe);
    }
}
