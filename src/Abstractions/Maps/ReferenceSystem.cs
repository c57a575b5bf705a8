namespace Sampling;

/// <summary>What a pair of coordinates means on the ground. Immutable and thread-safe.</summary>
/// <remarks>
/// A system may be known by name alone. Whatever is not known of it is NaN or <see cref="Position.Unknown"/>, and is
/// never guessed.
/// </remarks>
public abstract class ReferenceSystem
{
    /// <summary>Its name, for messages.</summary>
    public abstract string Name { get; }

    /// <summary>Its code, such as <c>EPSG:28992</c>, if it has one.</summary>
    public abstract string? Code { get; }

    /// <summary>Its definition as well-known text, if that is known.</summary>
    public abstract string? WellKnownText { get; }

    /// <summary>Whether coordinates are longitude and latitude; null if that is not known.</summary>
    public abstract bool? IsGeographic { get; }

    /// <summary>Whether coordinates are degrees of WGS 84 as they stand, to within two metres.</summary>
    public abstract bool IsWgs84 { get; }

    /// <summary>The length of a projected system's unit.</summary>
    public abstract double MetresPerUnit { get; }

    /// <summary>Why no place can be transformed to WGS 84, as a clause; null if places can.</summary>
    public abstract string? Obstacle { get; }

    /// <summary>About how many metres a transformation to WGS 84 may be off.</summary>
    public abstract double Accuracy { get; }

    /// <summary>Longitude and latitude on the system's own datum, which are enough for distances.</summary>
    public abstract Position ToDegrees(Position position);

    /// <summary>Longitude, from −180 to 180, and latitude in WGS 84.</summary>
    public abstract Position ToWgs84(Position position);

    /// <summary>The reverse of <see cref="ToWgs84"/>.</summary>
    public abstract Position FromWgs84(Position degrees);

    /// <summary>What a unit of the coordinates measures on the ground at a place.</summary>
    public abstract GroundScale ScaleAt(Position position);

    /// <summary>Whether a pair of coordinates means the same place in both systems.</summary>
    public abstract bool IsSameAs(ReferenceSystem other);
}

/// <summary>What a unit of a map measures on the ground at one place.</summary>
/// <param name="Area">The square metres in a square unit.</param>
/// <param name="Shortest">The metres in a unit, in the direction where they are fewest.</param>
/// <param name="Longest">The metres in a unit, in the direction where they are most.</param>
public readonly record struct GroundScale(double Area, double Shortest, double Longest);
