using System.Globalization;

namespace Sampling.Unequal;

/// <summary>The options of a design whose samples can be coordinated by permanent random numbers.</summary>
/// <param name="Probabilities">The rule for the inclusion probabilities.</param>
/// <param name="RandomNumbers">
/// A column of permanent random numbers from 0 to 1. Surveys that share it overlap as much as they can.
/// </param>
/// <param name="Start">
/// The point from which the permanent numbers are counted, round the circle. Surveys with distant starts overlap
/// little.
/// </param>
/// <param name="Reverse">Whether to count downwards from the start, which avoids a survey that counts upwards.</param>
public sealed record CoordinatedOptions(
    [DefaultComponent("equal")] IProbabilityRule Probabilities,
    [Column] string? RandomNumbers = null,
    [Range(0.0, 1.0)] double Start = 0,
    bool Reverse = false
)
{
    /// <summary>
    /// The number of each open unit, counted from the survey's start and in its direction. Null if there is no column.
    /// </summary>
    internal double[]? PermanentNumbers(Frame frame, Targets targets)
    {
        if (RandomNumbers is not { } column)
        {
            return Start == 0 && !Reverse
                ? null
                : throw new InputException(
                    "`start` and `reverse` act on permanent random numbers. Name their column in `random-numbers`."
                );
        }

        var numbers = frame.Numbers(column);
        return Array.ConvertAll(targets.Open, unit =>
        {
            if (numbers[unit] is < 0 or > 1)
            {
                throw new InputException(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"unit '{frame.Id(unit)}' has {numbers[unit]} in column '{column}', but a permanent "
                            + $"random number lies from 0 to 1."
                    ),
                    frame.Locate(unit)
                );
            }

            var shifted = numbers[unit] >= Start ? numbers[unit] - Start : numbers[unit] - Start + 1;
            return Reverse ? 1 - shifted : shifted;
        });
    }
}
