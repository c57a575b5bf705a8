using System.Globalization;

namespace Sampling.Tests.Plugins.Delimited;

/// <summary>The quick way to read a number, against the framework's.</summary>
public sealed class ShortDecimalTests
{
    [Fact]
    public void Any_run_of_digits_points_and_signs_reads_as_the_framework_reads_it()
    {
        const string Letters = "01234567890123456789.-";
        var random = new RandomSource(1);
        for (var trial = 0; trial < 200_000; trial++)
        {
            var text = string.Concat(
                Enumerable.Range(0, 1 + random.Next(18)).Select(_ => Letters[random.Next(Letters.Length)])
            );
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);
            Assert.Equal(isNumber, Cells.TryNumber(text, out var value));
            Assert.True(
                !isNumber || BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value),
                text
            );
        }
    }
}
