using System.Runtime.CompilerServices;

namespace Sampling;

/// <summary>The auxiliary values of a sample's rows, of which each row has only a few that are not 0.</summary>
/// <remarks>Rows with the same values may share a pattern, so that work on categories need not visit the rows.</remarks>
/// <param name="Count">The number of terms.</param>
/// <param name="Width">The number of entries of each pattern. One that is not needed has the value 0.</param>
/// <param name="Indices">The term of each entry, pattern by pattern.</param>
/// <param name="Values">The value of each entry, likewise.</param>
/// <param name="PatternOfRow">The pattern of each row.</param>
public sealed record RegressionTerms(
    int Count,
    int Width,
    ImmutableArray<int> Indices,
    ImmutableArray<double> Values,
    ImmutableArray<int> PatternOfRow
)
{
    /// <summary>The number of patterns.</summary>
    public int Patterns => Indices.Length / Width;

    /// <summary>An indicator for each class.</summary>
    public static RegressionTerms OfClasses(ImmutableArray<int> classOfRow, int classes) =>
        new(classes, 1, [.. Enumerable.Range(0, classes)], [.. Enumerable.Repeat(1.0, classes)], classOfRow);

    /// <summary>The sum of a pattern's values times their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int pattern, ReadOnlySpan<double> coefficients)
    {
        var sum = 0.0;
        for (var entry = pattern * Width; entry < (pattern + 1) * Width; entry++)
        {
            sum += Values[entry] * coefficients[Indices[entry]];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a pattern's values to a sum for each term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> sums, int pattern, double multiple)
    {
        for (var entry = pattern * Width; entry < (pattern + 1) * Width; entry++)
        {
            sums[Indices[entry]] += multiple * Values[entry];
        }
    }

    /// <summary>A number for each row, summed within the patterns.</summary>
    public double[] ByPattern(ReadOnlySpan<double> ofRows)
    {
        var sums = new double[Patterns];
        var patterns = PatternOfRow.AsSpan();
        for (var row = 0; row < ofRows.Length; row++)
        {
            sums[patterns[row]] += ofRows[row];
        }

        return sums;
    }
}
