namespace Sampling;

/// <summary>
/// Supplies the columns of a <see cref="Frame"/>. The frame asks for each at most once, by its exact name.
/// </summary>
public abstract class ColumnSource
{
    /// <summary>The number of units.</summary>
    public abstract int Count { get; }

    /// <summary>The names of the columns.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>What becomes <see cref="Frame.Measures"/>.</summary>
    public virtual ImmutableArray<double>? Measures => null;

    /// <summary>A column as finite numbers, with NaN where the value is missing.</summary>
    /// <exception cref="InputException">A cell is not a number.</exception>
    public abstract ImmutableArray<double> Numbers(string column);

    /// <summary>A column as text.</summary>
    public abstract TextColumn Text(string column);

    /// <summary>Where a unit stands in the input, for messages.</summary>
    public virtual string Locate(int unit) => $"row {unit + 1}";
}
