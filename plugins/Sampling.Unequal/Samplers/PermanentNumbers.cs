using System.Globalization;

namespace Sampling.Unequal;

/// <summary>Reads the permanent random numbers by which samples are coordinated (Ohlsson 1995).</summary>
internal static class PermanentNumbers
{
    /// <summary>The number of each open unit, counted from the survey's start and in its direction. Null if there is no column.</summary>
    public static double[]? Read(Frame frame, Targets targets, string? column, double start, bool reverse)
    {
        if (column is null)
        {
            return start == 0 && !reverse ? null
                : throw new InputException("`start` and `reverse` act on permanent random numbers. Name their column in `random-numbers`.");
        }

        var numbers = frame.Numbers(column);
        return Array.ConvertAll(targets.Open, unit =>
        {
            if (numbers[unit] is < 0 or > 1)
            {
                throw new InputException(
                    string.Create(CultureInfo.InvariantCulture, $"unit '{frame.Id(unit)}' has {numbers[unit]} in column '{column}', but a permanent random number lies from 0 to 1."),
                    frame.Locate(unit));
            }

            var shifted = numbers[unit] >= start ? numbers[unit] - start : numbers[unit] - start + 1;
            return reverse ? 1 - shifted : shifted;
        });
    }
}
