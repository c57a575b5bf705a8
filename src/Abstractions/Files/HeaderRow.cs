namespace Sampling;

/// <summary>Notices a row of data that is being taken for a header, which would lose a unit.</summary>
public static class HeaderRow
{
    /// <summary>Warns if the header has a number over each column of numbers, unless those count up as years do.</summary>
    /// <param name="header">The cells of the row.</param>
    /// <param name="rows">Some of the rows below it.</param>
    /// <param name="place">The file and line.</param>
    /// <param name="diagnostics">Takes the warning.</param>
    public static void WarnIfData(
        IReadOnlyList<string> header,
        IReadOnlyList<string[]> rows,
        string place,
        IDiagnostics diagnostics
    )
    {
        if (!header.Any(IsNumber))
        {
            return;
        }

        bool HoldsNumbers(int column) =>
            2 * rows.Count(row => column < row.Length && IsNumber(row[column])) > rows.Count;
        List<string> names = [.. header.Where((name, column) => name != "" && HoldsNumbers(column))];
        if (names.Count > 0 && names.TrueForAll(IsNumber) && !CountUp(names))
        {
            diagnostics.Warn(
                $"{place}: the header has numbers such as {names[0]} where the rows have them. "
                    + "If the file has no header, set `header: false`."
            );
        }
    }

    private static bool IsNumber(string cell) =>
        NumberText.TryRead(cell, '.', out _) || NumberText.TryRead(cell, ',', out _);

    private static bool CountUp(List<string> names)
    {
        var numbers = names.ConvertAll(name => Cells.TryNumber(name, out var number) ? number : double.NaN);
        var areYears = numbers.TrueForAll(number => double.IsInteger(number) && number is >= 1900 and <= 2100);
        return areYears
            || (numbers.Count > 2 && numbers.Skip(1).Zip(numbers).All(pair => pair.First == pair.Second + 1));
    }
}
