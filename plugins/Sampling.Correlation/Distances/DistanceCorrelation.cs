using System.Runtime.CompilerServices;

namespace Sampling.Correlation;

/// <summary>A correlation by the distance between units: that of the frame's coordinates, or else the lag.</summary>
internal sealed class DistanceCorrelation(Frame frame, Func<double, double> shape, double range, double nugget)
    : ICorrelation,
        IStationaryCorrelation,
        IMarkovCorrelation
{
    private readonly EuclideanSpace _space = (EuclideanSpace)frame.Space;
    private Lattice? _lattice;

    public bool IsExponential { get; init; }

    /// <summary>Whether to measure through the globe rather than round it.</summary>
    public bool UsesChords { get; init; }

    public double Nugget => nugget;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Between(int first, int second) =>
        first == second
            ? 1
            : AtDistance(UsesChords ? Math.Sqrt(_space.SquaredChord(first, second)) : _space.Between(first, second));

    public int Place(int unit) => _lattice?.Place(unit) ?? frame.Position(unit);

    public double AtLag(int lag) => lag == 0 ? 1 : AtDistance(_lattice?.Distance(lag) ?? lag);

    public T? As<T>()
        where T : class
    {
        var offered =
            typeof(T) == typeof(IMarkovCorrelation)
                ? IsExponential && nugget < 1 && RunsAlongALine()
                : typeof(T) != typeof(IStationaryCorrelation)
                    || frame.Coordinates is null
                    || (!frame.Coordinates.Geographic && (_lattice = Lattice.Of(frame)) is not null);
        return offered ? this as T : null;
    }

    private double AtDistance(double distance) => (1 - nugget) * shape(distance / range);

    private bool RunsAlongALine() =>
        _space.Axes is [var axis]
        && (
            axis.Zip(axis.Skip(1)).All(pair => pair.First <= pair.Second)
            || axis.Zip(axis.Skip(1)).All(pair => pair.First >= pair.Second)
        );
}
