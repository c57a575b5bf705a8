using System.Globalization;
using System.Text.RegularExpressions;

namespace Sampling.StatFiles;

/// <summary>What Stata's display formats say of a number: that it is a date, a period or a padded code.</summary>
internal static partial class StataDisplay
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    // The midnights that followed a leap second, as year and month.
    private static readonly int[] LeapSeconds =
    [
        197207,
        197301,
        197401,
        197501,
        197601,
        197701,
        197801,
        197901,
        198001,
        198107,
        198207,
        198307,
        198507,
        198801,
        199001,
        199101,
        199207,
        199307,
        199407,
        199601,
        199707,
        199901,
        200601,
        200901,
        201207,
        201507,
        201701,
    ];

    public static Display Of(string format, StataStorage storage)
    {
        if (Padded().Match(format) is { Success: true } padded)
        {
            return Display.ZeroPadded(int.Parse(padded.Groups[1].ValueSpan, CultureInfo.InvariantCulture));
        }

        return format.TrimStart('%', '-') switch
        {
            ['d', ..] or ['t', 'd', ..] => Display.Moment(Epoch, days =>
                Math.Floor(days) * TimeSpan.MillisecondsPerDay
            ),
            ['t', 'c', ..] => Display.Moment(Epoch, milliseconds => milliseconds),
            ['t', 'C', ..] => Display.Moment(Epoch, WithoutLeapSeconds),
            ['t', 'w', ..] => Period('w', 52),
            ['t', 'm', ..] => Period('m', 12),
            ['t', 'q', ..] => Period('q', 4),
            ['t', 'h', ..] => Period('h', 2),
            _ => storage == StataStorage.Float ? Display.SinglePrecision : Display.Plain,
        };
    }

    // As Stata shows it: 2021m9.
    private static Display Period(char letter, int inYear) =>
        new(
            count =>
            {
                var years = Math.Floor(count / inYear);
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Epoch.Year + years}{letter}{Math.Floor(count) - (years * inYear) + 1}"
                );
            },
            IsNumeric: false
        );

    private static double WithoutLeapSeconds(double milliseconds)
    {
        foreach (var month in LeapSeconds)
        {
            var midnight = new DateTime(month / 100, month % 100, 1) - Epoch;
            milliseconds -= milliseconds >= midnight.TotalMilliseconds ? 1000 : 0;
        }

        return milliseconds;
    }

    [GeneratedRegex(@"^%0([0-9]{1,2})\.0f$")]
    private static partial Regex Padded();
}
