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
        if (typeof(T) == typeof(IMarkovCorrelation) && !IsMarkov())
        {
            return null;
        }

        if (typeof(T) == typeof(IStationaryCorrelation) && !TryPlaceOnLattice())
        {
            return null;
        }

        return this as T;
    }

    private bool IsMarkov() => IsExponential && nugget < 1 && RunsAlongALine();

    // A list without coordinates is a lattice already.
    private bool TryPlaceOnLattice()
    {
        if (frame.Coordinates is null)
        {
            return true;
        }

        _lattice = frame.Coordinates.Geographic ? null : Lattice.Of(frame);
        return _lattice is not null;
    }

    private double AtDistance(double distance) => (1 - nugget) * shape(distance / range);

    private bool RunsAlongALine() =>
        _space.Axes is [var axis]
        && (
            axis.Zip(axis.Skip(1)).All(pair => pair.First <= pair.Second)
            || axis.Zip(axis.Skip(1)).All(pair => pair.First >= pair.Second)
        );
}
