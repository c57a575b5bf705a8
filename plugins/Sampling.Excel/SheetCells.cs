using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Sampling.Excel;

/// <summary>Turns the cells of a sheet into the values that a spreadsheet shows.</summary>
/// <param name="mendsDates">Whether to mend what the library makes of dates and times.</param>
/// <param name="missed1904">Whether the workbook counts days from 1904, and the library does not know.</param>
internal sealed partial class SheetCells(bool mendsDates, bool missed1904)
{
    private static readonly DateTime Epoch1900 = new(1899, 12, 30);
    private static readonly DateTime Epoch1904 = new(1904, 1, 1);

    public object? Value(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            // A whole number formatted as 000 is a code, and keeps the zeros that the user sees.
            double number
                when double.IsInteger(number)
                    && reader.GetNumberFormatString(column) is ['0', '0', ..] zeros
                    && !zeros.AsSpan().ContainsAnyExcept('0') => number.ToString(zeros, CultureInfo.InvariantCulture),
            DateTime moment when mendsDates => Moment(moment, reader.GetNumberFormatString(column) ?? ""),
            var value => value,
        };

    private string Moment(DateTime moment, string format)
    {
        if (missed1904)
        {
            // The library adds a day to the first 60, for the 29 February that Excel has in 1900.
            var days = moment - Epoch1900;
            moment = Epoch1904 + (days.Days is >= 1 and < 60 ? days - TimeSpan.FromDays(1) : days);
        }

        var isDayZero = moment.Year == Epoch1900.Year || moment.Date == Epoch1904;
        return isDayZero && !Literals().Replace(format, "").AsSpan().ContainsAny("yYdD")
            ? moment.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture)
            : RecordReader.Format(moment);
    }

    [GeneratedRegex("""\[[^\]]*\]|"[^"]*"|\\.""")]
    private static partial Regex Literals();
}
