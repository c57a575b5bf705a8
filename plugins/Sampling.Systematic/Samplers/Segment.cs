namespace Sampling.Systematic;

/// <summary>Which blocks of a list are read backwards (Naidoo 2013, chapter 5).</summary>
[Flags]
internal enum Reversal
{
    None = 0,

    /// <summary>Every second block.</summary>
    Balanced = 1,

    /// <summary>The blocks of the second half. The middle one of an odd number stays.</summary>
    Modified = 2,

    /// <summary>Both in turn, so that a block reversed twice reads forwards.</summary>
    BalancedModified = Balanced | Modified,
}

/// <summary>
/// A stretch of the list in equal blocks. A start takes the unit at its place in every block, so the starts partition
/// the stretch.
/// </summary>
/// <param name="First">The first unit.</param>
/// <param name="Interval">The length of a block, which is the number of possible starts.</param>
/// <param name="Blocks">The number of blocks.</param>
/// <param name="Reversal">The blocks whose places count from the end.</param>
/// <param name="Starts">How many starts are drawn, without replacement.</param>
internal readonly record struct Segment(
    int First,
    int Interval,
    int Blocks,
    Reversal Reversal = Reversal.None,
    int Starts = 1
)
{
    public double Probability => (double)Starts / Interval;

    public int Unit(int start, int block) => First + (block * Interval) + Oriented(start, block);

    public int StartOf(int unit)
    {
        var (block, place) = Math.DivRem(unit - First, Interval);
        return Oriented(place, block);
    }

    private int Oriented(int place, int block)
    {
        var balanced = (Reversal & Reversal.Balanced) != 0 && block % 2 == 1;
        var modified = (Reversal & Reversal.Modified) != 0 && block >= Blocks - (Blocks / 2);
        return balanced == modified ? place : Interval - 1 - place;
    }
}
