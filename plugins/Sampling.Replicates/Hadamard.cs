using System.Numerics;

namespace Sampling.Replicates;

/// <summary>A square of signs whose columns are orthogonal, and whose first column is positive.</summary>
/// <remarks>It is Paley's (1933) matrix for a prime of the form 4k + 3, doubled by Sylvester's rule.</remarks>
internal sealed class Hadamard
{
    private readonly int _prime;
    private readonly bool[] _isSquare;

    /// <summary>The smallest such matrix of at least the given order.</summary>
    public Hadamard(int least)
    {
        for (Order = (least + 3) / 4 * 4; (_prime = PrimeFor(Order)) == 0; Order += 4) { }

        _isSquare = new bool[_prime];
        for (long root = 1; root < _prime; root++)
        {
            _isSquare[root * root % _prime] = true;
        }
    }

    public int Order { get; }

    public int this[int row, int column]
    {
        get
        {
            var side = _prime + 1;
            var doubling = BitOperations.PopCount((uint)((row / side) & (column / side))) % 2 == 0 ? 1 : -1;
            return doubling * Paley(row % side, column % side);
        }
    }

    // The prime whose matrix, doubled some times, has this order; 0 if there is none.
    private static int PrimeFor(int order)
    {
        for (var side = order; side % 4 == 0; side /= 2)
        {
            var candidate = side - 1;
            if (Enumerable.Range(2, (int)Math.Sqrt(candidate) - 1).All(divisor => candidate % divisor != 0))
            {
                return candidate;
            }
        }

        return 0;
    }

    private int Paley(int row, int column) =>
        row == 0 || column == 0 || _isSquare[(column - row + _prime) % _prime] ? 1 : -1;
}
