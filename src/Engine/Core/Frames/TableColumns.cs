using System.Runtime.InteropServices;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Frames;

/// <summary>
/// The columns of a file. Those that a config names are read in one pass and any other on demand, so that unused ones
/// cost no memory.
/// </summary>
internal sealed partial class TableColumns : ColumnSource
{
    // Past this many, the delimiter is wrong and not the rows.
    private const int MostMisshapen = 10;

    private readonly ITable _table;
    private readonly string _name;
    private readonly int _id;
    private readonly ColumnNames _names;
    private readonly Func<MisshapenRowException, bool>? _passesOver;
    private readonly Dictionary<int, ImmutableArray<double>> _numbers = [];
    private readonly Dictionary<int, TextColumn> _texts = [];
    private readonly Dictionary<int, CellFaults> _faults = [];
    private readonly List<Problem> _misshapen = [];
    private readonly TextCheck _textCheck;
    private readonly Lock _reading = new();

    // A row's line is kept only where it does not follow from the row before.
    private readonly List<int> _jumpRows = [],
        _jumpLines = [];
    private int _count = -1;
    private IDiagnostics? _labelWarnings;

    /// <param name="table">The opened file.</param>
    /// <param name="name">Its name in messages.</param>
    /// <param name="idColumn">The column of ids, which is read now and kept to the letter.</param>
    /// <param name="wanted">The columns to read now. Names that the file lacks are passed over.</param>
    /// <param name="passesOver">Whether a row of another width is left out. By default it is a mistake.</param>
    /// <param name="diagnostics">Takes warnings of text that could not be decoded.</param>
    public TableColumns(
        ITable table,
        string name,
        string idColumn,
        IEnumerable<ColumnUse> wanted,
        Func<MisshapenRowException, bool>? passesOver = null,
        IDiagnostics? diagnostics = null
    )
        : this(table, name, idColumn, passesOver, diagnostics ?? IDiagnostics.None)
    {
        ReadWanted(wanted);
        if (_misshapen.Count > 0)
        {
            throw new InputException(Faults);
        }
    }

    private TableColumns(
        ITable table,
        string name,
        string idColumn,
        Func<MisshapenRowException, bool>? passesOver,
        IDiagnostics diagnostics
    )
    {
        (_table, _name, _passesOver) = (table, name, passesOver);
        _textCheck = new(diagnostics);
        _names = new(table.Columns);
        _id = IndexOf(idColumn);
        foreach (var column in Names)
        {
            _textCheck.Inspect(column, () => name);
        }
    }

    public override int Count => _count;

    public override IReadOnlyList<string> Names => _names.All;

    /// <summary>The rows of another width, and the cells read so far that should be numbers and are not.</summary>
    public List<Problem> Faults => [.. _misshapen, .. _faults.Values.SelectMany(column => column.Problems)];

    /// <summary>The column of ids, or null if the file lacks it.</summary>
    public TextColumn? Ids => _texts.GetValueOrDefault(_id);

    public IEnumerable<(string Name, ImmutableArray<double> Values)> NumbersInMemory =>
        _numbers.Select(column => (Names[column.Key], column.Value));

    /// <summary>
    /// Reads a file whose rows are all units, and warns of rows that seem to be none and of labels that seem to be one.
    /// The caller reports its <see cref="Faults"/>.
    /// </summary>
    public static TableColumns OfUnits(
        ITable table,
        string name,
        string idColumn,
        IEnumerable<ColumnUse> wanted,
        IDiagnostics diagnostics
    )
    {
        var file = new TableColumns(table, name, idColumn, null, diagnostics) { _labelWarnings = diagnostics };
        file.ReadWanted(wanted);
        Places.At(name, () => RowCheck.Run(file, table.Layer is not null, diagnostics));
        return file;
    }

    public override string Locate(int unit)
    {
        var jump = _jumpRows.BinarySearch(unit);
        jump = jump < 0 ? ~jump - 1 : jump;
        return $"{_name}:{_jumpLines[jump] + unit - _jumpRows[jump]}";
    }

    public override ImmutableArray<double> Numbers(string column)
    {
        lock (_reading)
        {
            var index = IndexOf(column);
            if (!_numbers.ContainsKey(index))
            {
                Read([index], []);
            }

            _faults.GetValueOrDefault(index)?.ThrowIfAny();
            return _numbers[index];
        }
    }

    public override TextColumn Text(string column)
    {
        lock (_reading)
        {
            var index = IndexOf(column);
            if (!_texts.ContainsKey(index))
            {
                Read([], [index]);
            }

            return _texts[index];
        }
    }

    /// <summary>Every column in the given rows.</summary>
    public TextColumn[] Rows(IReadOnlyList<int> rows) => Places.At(_name, () => ReadRows(rows));

    /// <summary>Every cell of one row.</summary>
    public string[] Row(int row) => Array.ConvertAll(Rows([row]), column => column[0].ToString());

    /// <summary>Makes a pass, and shows each row to a visitor.</summary>
    public void Scan(int[] columns, Action<int, IRowReader> visit)
    {
        using var reader = _table.Read(columns);
        for (var row = 0; row < _count; row++)
        {
            Skip(reader, 1);
            visit(row, reader);
        }
    }

    /// <summary>The numbers in some rows of a column, with NaN for row −1. The other rows may hold anything.</summary>
    /// <exception cref="InputException">Some of the cells are not numbers.</exception>
    public double[] Numbers(string column, IReadOnlyList<int> rows) => Places.At(_name, () =>
        {
            var index = IndexOf(column);
            var values = new Dictionary<int, double> { [-1] = double.NaN };
            var faults = new CellFaults();
            using var reader = _table.Read([index]);
            var at = -1;
            foreach (var row in rows.Where(row => row >= 0).Distinct().Order())
            {
                Skip(reader, row - at);
                at = row;
                values[row] = Number(reader, index, faults);
            }

            faults.ThrowIfAny();
            return rows.Select(row => values[row]).ToArray();
        });

    /// <inheritdoc cref="ColumnNames.IndexOf"/>
    public int IndexOf(string column) => _names.IndexOf(column);

    /// <summary>The error for a name that finds no column.</summary>
    public InputException Lacks(string column) => new(_names.Lacks(_name, column));

    private TextColumn[] ReadRows(IReadOnlyList<int> rows)
    {
        int[] columns = [.. Enumerable.Range(0, Names.Count)];
        int[] inOrder = [.. rows];
        Array.Sort(inOrder);
        var builders = Array.ConvertAll(columns, _ => new TextColumn.Builder(inOrder.Length));
        using var reader = _table.Read(columns);
        for (var entry = 0; entry < inOrder.Length; entry++)
        {
            Skip(reader, inOrder[entry] - (entry == 0 ? -1 : inOrder[entry - 1]));
            foreach (var column in columns)
            {
                builders[column].Add(Cell(reader, column));
            }
        }

        var cells = Array.ConvertAll(builders, builder => builder.Build());
        Array.ForEach(cells, column => InspectLetters(column, entry => Locate(inOrder[entry])));
        if (inOrder.SequenceEqual(rows))
        {
            return cells;
        }

        var places = Array.ConvertAll([.. rows], row => Array.BinarySearch(inOrder, row));
        return Array.ConvertAll(cells, column => column.Take(places));
    }

    private void ReadWanted(IEnumerable<ColumnUse> wanted)
    {
        List<int> numeric = [];
        List<int> textual = [];
        void Want(int index, List<int> columns)
        {
            if (index >= 0 && !columns.Contains(index))
            {
                columns.Add(index);
            }
        }

        foreach (var use in wanted)
        {
            Want(IndexOf(use.Name), use.AsText ? textual : numeric);
        }

        Want(_id, textual);
        Read([.. numeric], [.. textual]);
    }

    private double Number(IRowReader reader, int column, CellFaults faults)
    {
        try
        {
            if (reader.TryNumber(column, out var value))
            {
                return value;
            }

            faults.Add(Names[column], Cells.NotANumber(reader.Text(column), Names[column], $"{_name}:{reader.Line}"));
        }
        catch (InputException error)
        {
            faults.AddOnce(Names[column], error, $"{_name}:{reader.Line}");
        }

        return double.NaN;
    }

    private bool MoveNext(IRowReader reader)
    {
        while (true)
        {
            try
            {
                return reader.MoveNext();
            }
            catch (MisshapenRowException row)
            {
                // The first pass notes such rows, and later ones pass over them.
                if (_count < 0 && _passesOver?.Invoke(row) != true)
                {
                    _misshapen.AddRange(_misshapen.Count < MostMisshapen ? row.Problems : throw TooManyMisshapen(row));
                }
            }
        }
    }

    private static int[] Both(int[] numeric, int[] textual) =>
        [.. numeric, .. Array.FindAll(textual, column => !numeric.Contains(column))];

    private static InputException TooManyMisshapen(MisshapenRowException row) =>
        new("this row has another width too, and the file is read no further.", row.Problems[0].Place);

    private ReadOnlySpan<char> Cell(IRowReader reader, int column) =>
        column == _id ? reader.Verbatim(column) : reader.Text(column);

    private void Skip(IRowReader reader, int rows)
    {
        for (; rows > 0; rows--)
        {
            if (!MoveNext(reader))
            {
                throw Changed();
            }
        }
    }

    private InputException Changed() => new("the file changed while it was being read. Run again.", _name);

    private void Read(int[] numeric, int[] textual)
    {
        var isFirstPass = _count < 0;
        try
        {
            Places.At(_name, () => ReadColumns(numeric, textual));
        }
        catch (InputException error) when (isFirstPass && Faults.Count > 0)
        {
            throw new InputException([.. Faults, .. error.Problems]);
        }

        Array.ForEach(textual, InspectText);
    }

    private void InspectLetters(TextColumn cells, Func<int, string> locate)
    {
        if (cells.FirstWith(TextCheck.Replacement) is >= 0 and var row)
        {
            _textCheck.Inspect(cells[row].ToString(), () => locate(row));
        }
    }

    private void InspectText(int column)
    {
        var cells = _texts[column];
        InspectLetters(cells, Locate);

        if (_labelWarnings is not null && column != _id)
        {
            LabelCheck.Run(Names[column], cells, Locate, _labelWarnings);
        }
    }

    // Gives the value that stands in for the cell.
    private double NoteFault(IRowReader reader, int column)
    {
        _faults.TryAdd(column, new());
        _faults[column]
            .Add(Names[column], Cells.NotANumber(reader.Text(column), Names[column], $"{_name}:{reader.Line}"));
        return double.NaN;
    }

    private void ReadColumns(int[] numeric, int[] textual)
    {
        var expected = _count < 0 ? Math.Min(_table.RowCount ?? 1024, FrameSection.MostUnits) : _count;
        var numbers = Array.ConvertAll(numeric, _ => new double[Math.Max(1, expected)]);
        var texts = Array.ConvertAll(textual, _ => new TextColumn.Builder(expected));
        var (row, line) = (0, -1);
        using var reader = _table.Read(Both(numeric, textual));
        for (; MoveNext(reader); row++)
        {
            if (_count < 0 && reader.Line != ++line)
            {
                _jumpRows.Add(row);
                line = reader.Line;
                _jumpLines.Add(line);
            }

            if (row == FrameSection.MostUnits)
            {
                throw new InputException($"a file may hold at most {FrameSection.MostUnits} rows.", _name);
            }

            for (var k = 0; k < numeric.Length; k++)
            {
                if (row == numbers[k].Length)
                {
                    Array.Resize(ref numbers[k], 2 * row);
                }

                if (!reader.TryNumber(numeric[k], out numbers[k][row]))
                {
                    numbers[k][row] = NoteFault(reader, numeric[k]);
                }
            }

            for (var k = 0; k < textual.Length; k++)
            {
                texts[k].Add(Cell(reader, textual[k]));
            }
        }

        _count = _count < 0 || _count == row ? row : throw Changed();
        for (var k = 0; k < numeric.Length; k++)
        {
            Array.Resize(ref numbers[k], row);
            _numbers[numeric[k]] = ImmutableCollectionsMarshal.AsImmutableArray(numbers[k]);
        }

        for (var k = 0; k < textual.Length; k++)
        {
            _texts[textual[k]] = texts[k].Build();
        }
    }
}
