using System.Globalization;

namespace Sampling.StatFiles;

/// <summary>How a variable's numbers are shown.</summary>
/// <param name="Show">The text of a number.</param>
/// <param name="IsNumeric">Whether that text is the number, and not a date or a time.</param>
internal sealed record Display(Func<double, string> Show, bool IsNumeric = true)
{
    // A long id keeps all its digits, with no exponent.
    public static Display Plain { get; } =
        new(number =>
            number.ToString(
                double.IsInteger(number) && Math.Abs(number) < 1e21 ? "F0" : null,
                CultureInfo.InvariantCulture
            )
        );

    /// <summary>The shortest text of a number that was stored in single precision.</summary>
    public static Display SinglePrecision { get; } =
        new(number =>
            double.IsInteger(number) ? Plain.Show(number) : ((float)number).ToString(CultureInfo.InvariantCulture)
        );

    /// <summary>Seconds, as hours, minutes and seconds.</summary>
    public static Display Duration { get; } = new(Clock, IsNumeric: false);

    /// <summary>A code that keeps the zeros before it.</summary>
    public static Display ZeroPadded(int width) =>
        new(number =>
            double.IsInteger(number) && number >= 0 ? Plain.Show(number).PadLeft(width, '0') : Plain.Show(number)
        );

    /// <summary>A count from an epoch, as in ISO 8601.</summary>
    public static Display Moment(DateTime epoch, Func<double, double> toMilliseconds) =>
        new(
            count =>
            {
                var ticks = Math.Round(toMilliseconds(count)) * TimeSpan.TicksPerMillisecond;
                var isInCalendar = ticks >= -epoch.Ticks && ticks < DateTime.MaxValue.Date.Ticks - epoch.Ticks;
                return isInCalendar
                    ? RecordReader.Format(
                        epoch.AddTicks((long)Math.Round(toMilliseconds(count)) * TimeSpan.TicksPerMillisecond)
                    )
                    : Plain.Show(count);
            },
            IsNumeric: false
        );

    private static string Clock(double seconds)
    {
        var length = Math.Round(Math.Abs(seconds), 3);
        var sign = seconds < 0 ? "-" : "";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{sign}{Math.Floor(length / 3600):00}:{Math.Floor(length / 60 % 60):00}:{length % 60:00.###}"
        );
    }
}
