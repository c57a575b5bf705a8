using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Frames;

internal sealed partial class TableColumns
{
    /// <summary>Reads many columns in one pass, which would otherwise take one each. Unknown names are passed over.</summary>
    /// <param name="measured">Columns to keep as numbers if all their cells are numbers or missing, and else as text.</param>
    /// <param name="labels">Columns to keep as text.</param>
    public void ReadAhead(IEnumerable<string> measured, IEnumerable<string> labels)
    {
        int[] Unread(IEnumerable<string> names, Func<int, bool> isRead) =>
            [.. names.Select(IndexOf).Distinct().Where(index => index >= 0 && !isRead(index))];

        lock (_reading)
        {
            var numeric = Unread(measured, _numbers.ContainsKey);
            var textual = Unread(labels, _texts.ContainsKey);
            if (numeric.Length + textual.Length > 0)
            {
                Places.At(_name, () => TryColumns(numeric, textual));
                Array.ForEach(textual, InspectText);
            }

            if (
                Array.FindAll(numeric, index => !_numbers.ContainsKey(index) && !_texts.ContainsKey(index))
                is [_, ..] mixed
            )
            {
                Read([], mixed);
            }
        }
    }

    /// <summary>A column's numbers, if it has been read and holds nothing else.</summary>
    public ImmutableArray<double>? NumbersIfRead(string column)
    {
        lock (_reading)
        {
            var index = IndexOf(column);
            return _numbers.TryGetValue(index, out var numbers) && !_faults.ContainsKey(index) ? numbers : null;
        }
    }

    // A format may have a code behind each label. Such a column is one of labels until a cell shows a number itself.
    private static bool IsNumber(IRowReader reader, int column, ref bool showsNumbers, out double value)
    {
        try
        {
            if (!showsNumbers)
            {
                if (!Cells.TryNumber(reader.Text(column), out value))
                {
                    return false;
                }

                showsNumbers = !double.IsNaN(value);
            }

            return reader.TryNumber(column, out value);
        }
        catch (InputException)
        {
            // Whether the doubt matters depends on the row, which the caller knows.
            value = double.NaN;
            return false;
        }
    }

    private void TryColumns(int[] numeric, int[] textual)
    {
        double[]?[] numbers = Array.ConvertAll(numeric, _ => new double[_count]);
        var showsNumbers = new bool[numeric.Length];
        var texts = Array.ConvertAll(textual, _ => new TextColumn.Builder(_count));
        using var reader = _table.Read(Both(numeric, textual));
        for (var row = 0; row < _count; row++)
        {
            Skip(reader, 1);
            for (var k = 0; k < numeric.Length; k++)
            {
                if (numbers[k] is { } values && !IsNumber(reader, numeric[k], ref showsNumbers[k], out values[row]))
                {
                    numbers[k] = null;
                }
            }

            for (var k = 0; k < textual.Length; k++)
            {
                texts[k].Add(Cell(reader, textual[k]));
            }
        }

        for (var k = 0; k < numeric.Length; k++)
        {
            if (numbers[k] is { } values)
            {
                _numbers[numeric[k]] = values.Freeze();
            }
        }

        for (var k = 0; k < textual.Length; k++)
        {
            _texts[textual[k]] = texts[k].Build();
        }
    }
}
