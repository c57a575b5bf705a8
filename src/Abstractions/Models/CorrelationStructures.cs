namespace Sampling;

/// <summary>
/// A correlation that depends only on the lag between whole-numbered places: a Toeplitz matrix, perhaps with gaps.
/// </summary>
/// <remarks>
/// Products with it take N log N steps. A grid fits too, with its rows laid end to end and a row's width left empty
/// after each.
/// </remarks>
public interface IStationaryCorrelation
{
    /// <summary>
    /// The coefficients a₁ to aᵣ of a rule ρ(h) = Σ aₖ ρ(h − k) that holds from lag r on, as in an ARMA model; empty if
    /// none is known.
    /// </summary>
    /// <remarks>With it, the likelihood of a series takes time in proportion to its length.</remarks>
    ImmutableArray<double> Recurrence => [];

    /// <summary>A unit's place. It is not negative, and no two units share one.</summary>
    int Place(int unit);

    /// <summary>The correlation at a lag from 0 up to the distance between the furthest places.</summary>
    double AtLag(int lag);
}

/// <summary>
/// A Markov chain in frame order, seen through independent noise. All algebra with it takes time in proportion to N.
/// </summary>
/// <remarks>For units i &lt; j &lt; k it promises that ρ(i, k) (1 − <see cref="Nugget"/>) = ρ(i, j) ρ(j, k).</remarks>
public interface IMarkovCorrelation
{
    /// <summary>The noise's share of the variance, from 0 up to but not including 1.</summary>
    double Nugget { get; }
}

/// <summary>
/// A correlation that is constant within each block of units and zero between blocks. All algebra with it has a closed
/// form.
/// </summary>
public interface IBlockCorrelation
{
    /// <summary>The number of blocks.</summary>
    int Blocks { get; }

    /// <summary>A unit's block, from 0.</summary>
    int Block(int unit);

    /// <summary>The correlation between two distinct units of a block.</summary>
    double Within(int block);
}
