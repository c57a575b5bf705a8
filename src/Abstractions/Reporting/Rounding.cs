using System.Globalization;

namespace Sampling.Reporting;

/// <summary>Numbers for people to read. Files keep full precision.</summary>
public static class Rounding
{
    /// <summary>A whole number, with commas between the thousands.</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A number to so many significant digits, with no exponent in the everyday range.</summary>
    public static string Significant(double value, int digits = 4) => ToPlaceOf(value, value, digits);

    /// <summary>A number to the decimal place of its standard error's third significant digit.</summary>
    public static string Beside(double value, double standardError) =>
        standardError > Math.Abs(value) * 1e-12 && double.IsFinite(standardError)
            ? ToPlaceOf(value, standardError, 3)
            : Significant(value, 7);

    /// <summary>A share from 0 to 1 as a percentage.</summary>
    public static string Percent(double share) => (100 * share).ToString("0.###", CultureInfo.InvariantCulture) + "%";

    private static string ToPlaceOf(double value, double scale, int digits)
    {
        if (!double.IsFinite(value) || scale == 0)
        {
            return double.IsNaN(value) ? "–" : value.ToString(CultureInfo.InvariantCulture);
        }

        // 0.99999 rounds up to 1.00, not to 1.000.
        var decimals = digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(scale) / (1 - (0.5 * Math.Pow(10, -digits)))));
        return decimals > 9 || Math.Abs(value) >= 1e15
            ? value.ToString($"0.{new string('#', Math.Max(digits, 4) - 1)}e0", CultureInfo.InvariantCulture)
            : value.ToString($"N{Math.Max(0, decimals)}", CultureInfo.InvariantCulture);
    }
}
