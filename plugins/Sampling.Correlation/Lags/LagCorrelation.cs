namespace Sampling.Correlation;

/// <summary>A correlation by the lag in frame order.</summary>
internal sealed class LagCorrelation(Frame frame, Func<int, double> atLag)
    : ICorrelation,
        IStationaryCorrelation,
        IMarkovCorrelation
{
    public ImmutableArray<double> Recurrence { get; init; } = [];

    public bool IsGeometric { get; init; }

    public double Nugget => 0;

    /// <summary>The correlation with the given values from lag 0, and zero after them.</summary>
    public static LagCorrelation Of(
        Frame frame,
        IReadOnlyList<double> lags,
        ImmutableArray<double>? recurrence = null
    ) => new(frame, lag => lag < lags.Count ? lags[lag] : 0) { Recurrence = recurrence ?? [] };

    /// <summary>The number of positions from the frame's first unit to its last.</summary>
    public static int Span(Frame frame) =>
        frame.IsSubset && frame.Count > 0
            ? Enumerable.Range(0, frame.Count).Max(frame.Position)
                - Enumerable.Range(0, frame.Count).Min(frame.Position)
                + 1
            : frame.Count;

    public int Place(int unit) => frame.Position(unit);

    public double AtLag(int lag) => lag == 0 ? 1 : atLag(lag);

    public double Between(int first, int second) => AtLag(Math.Abs(Place(first) - Place(second)));

    public T? As<T>()
        where T : class =>
        typeof(T) == typeof(IMarkovCorrelation)
        && !(IsGeometric && Enumerable.Range(0, frame.Count).Skip(1).All(unit => Place(unit - 1) < Place(unit)))
            ? null
            : this as T;
}
