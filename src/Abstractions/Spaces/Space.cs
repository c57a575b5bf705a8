namespace Sampling;

/// <summary>A way to measure how far apart the units of a frame are.</summary>
[ComponentKind("distance")]
public interface IDistance
{
    /// <summary>Places the units of a frame.</summary>
    Space Prepare(Frame frame);
}

/// <summary>The distances between the units of one frame. Immutable and thread-safe.</summary>
/// <remarks>
/// Neighbours in a <see cref="EuclideanSpace"/> are found through an index; in any other, by trying every unit.
/// </remarks>
public abstract class Space
{
    /// <summary>The number of units.</summary>
    public abstract int Count { get; }

    /// <summary>The distance between two units: symmetric, finite and not negative.</summary>
    public abstract double Between(int first, int second);

    /// <summary>The space of the given units, numbered in the given order.</summary>
    public virtual Space Subset(ImmutableArray<int> units) => new Part(this, units);

    private sealed class Part(Space whole, ImmutableArray<int> units) : Space
    {
        public override int Count => units.Length;

        public override double Between(int first, int second) => whole.Between(units[first], units[second]);
    }
}
