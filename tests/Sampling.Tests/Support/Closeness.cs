using System.Globalization;

namespace Sampling.Tests;

/// <summary>Asserts that numbers agree but for rounding, or within a stated error. Every test can call it.</summary>
public static class Closeness
{
    public static void Close(double expected, double actual, double relative = 1e-10, double absolute = 0)
    {
        var tolerance = (relative * Math.Abs(expected)) + absolute;
        Assert.True(
            Math.Abs(actual - expected) <= tolerance,
            string.Create(CultureInfo.InvariantCulture, $"Expected {expected} ± {tolerance:G2}, but got {actual}.")
        );
    }

    /// <summary>The error is relative to the largest expected value.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double relative = 1e-10)
    {
        double[] wanted = [.. expected];
        double[] got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        var largest = wanted.Max(Math.Abs);
        Assert.All(wanted.Zip(got), pair => Close(pair.First, pair.Second, 0, relative * largest));
    }
}
