namespace Sampling;

/// <summary>
/// Decides how the outcome for one unit moves the probabilities of the units not yet decided (Grafström 2012, eq. 3).
/// </summary>
/// <remarks>
/// The design cuts each weight to its bounds (eq. 4), so no rule can change the inclusion probabilities. Must be
/// thread-safe.
/// </remarks>
[ComponentKind("weight-rule")]
public interface IWeightRule
{
    /// <summary>
    /// Whether the weights that the rule gives sum to 1, before any is cut, wherever the upper bounds leave room for
    /// that.
    /// </summary>
    bool SumsToOne => true;

    /// <summary>Whether the weights also stay within their bounds, which makes the sample size fixed.</summary>
    bool KeepsSize => false;

    /// <summary>The rule for one frame, where it needs a scale from the distances.</summary>
    IWeightRule Prepare(Space space, IDiagnostics diagnostics) => this;

    /// <summary>Gives weights to the neighbours of the unit being decided.</summary>
    /// <param name="around">The undecided units, nearest first.</param>
    /// <param name="weights">
    /// All zero on entry. Entry k belongs to entry k of the neighbours that the rule takes from
    /// <paramref name="around"/>.
    /// </param>
    void Share(Neighbourhood around, Span<double> weights);
}

/// <summary>
/// The undecided units around the one being decided. They are found on demand, so ask for no more than you need.
/// </summary>
/// <remarks>
/// Every list starts at the nearest unit, with equal distances in frame order, and is valid until the next call.
/// </remarks>
public abstract class Neighbourhood
{
    /// <summary>The unit being decided.</summary>
    public abstract int Unit { get; }

    /// <summary>Its current probability.</summary>
    public abstract double Probability { get; }

    /// <summary>The number of other undecided units, at least 1.</summary>
    public abstract int Count { get; }

    /// <summary>
    /// The nearest <paramref name="count"/> units and any that tie with the last; fewer if fewer are left.
    /// </summary>
    public abstract ReadOnlySpan<Neighbour> Nearest(int count);

    /// <summary>The units no further away than <paramref name="distance"/>.</summary>
    public abstract ReadOnlySpan<Neighbour> Within(double distance);
}

/// <summary>An undecided unit, as seen from the one being decided.</summary>
/// <param name="Unit">Its index in the frame.</param>
/// <param name="Distance">How far away it is.</param>
/// <param name="Probability">Its current probability.</param>
/// <param name="LowerBound">The least weight that it can take, which is negative.</param>
/// <param name="UpperBound">The greatest weight that it can take.</param>
public readonly record struct Neighbour(
    int Unit,
    double Distance,
    double Probability,
    double LowerBound,
    double UpperBound
);
