using System.Globalization;
using Sampling.Reporting;

namespace Sampling.Raster;

/// <summary>
/// A raster as a table of its valid cells, row by row: the bands, then the coordinates of each centre and its area.
/// </summary>
internal sealed class CellTable : ITable, IRaster
{
    private readonly RasterFile _file;
    private readonly Extent _extent;
    private readonly Lazy<ValidCells> _valid;
    private readonly Lazy<CellAreas> _areas;

    public CellTable(RasterFile file, LayerOptions options)
    {
        if (options.Extent == Extent.Length)
        {
            throw new InputException("`extent: length` needs lines, but the file is a raster. Use `extent: area`.");
        }

        (_file, _extent, System) = (file, options.Extent, options.System);
        IsGeographic = System?.IsGeographic ?? file.IsGeographic;
        _valid = new(() => new(file));
        _areas = new(() => new(file.Grid, System));
        string Free(string name) =>
            Bands.Contains(name, StringComparer.OrdinalIgnoreCase) ? Free("geometry_" + name) : name;
        List<string> axes = System?.IsWgs84 == true ? [Free("longitude"), Free("latitude")] : [Free("x"), Free("y")];
        Columns = _extent == Extent.Features ? [.. Bands, .. axes, Free("area")] : Bands;
        Coordinates = _extent == Extent.Features ? new(axes, IsGeographic) { System = System } : null;
    }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates? Coordinates { get; }

    public ILayer Layer => this;

    public int? RowCount => _valid.Value.Count;

    public ReferenceSystem? System { get; }

    public bool IsGeographic { get; }

    public IReadOnlyList<string> Bands => _file.Bands.Names;

    private Grid Grid => _file.Grid;

    public IRowReader Read(IReadOnlyList<int> columns) => new Pass(_file, _valid.Value, _areas.Value);

    public ITable Under(LayerOptions options) =>
        new CellTable(_file, options with { System = options.System ?? System });

    public void Inspect(IDiagnostics diagnostics)
    {
        if (_valid.Value.Count == 0)
        {
            throw new InputException("no cell of the raster has data.");
        }

        if (!_areas.Value.IsKnown)
        {
            var cause = System is null
                ? "the raster states no reference system"
                : $"the scale of {System.Name} is not known";
            var remedy = "Give `crs` under `frame`, as a code or a .prj file.";
            diagnostics.Warn(
                IsGeographic && _extent == Extent.Area
                    ? throw new InputException($"{cause}, so its cells cannot be measured. {remedy}")
                    : $"{cause}, so the areas of its cells may not be true square metres. {remedy}"
            );
        }
        else if (_extent == Extent.Features && _areas.Value.Spread > 0.01)
        {
            diagnostics.Warn(
                $"the cells differ in area by up to {Rounding.Significant(100 * _areas.Value.Spread, 2)}%, and each is "
                    + "one unit, so a mean is by the cell. For a mean by the square metre, write `extent: area` under `frame`."
            );
        }
    }

    public int[] RowsAt(IReadOnlyList<Position> positions, double metres) =>
        [.. positions.Select(place => _valid.Value.RankOf(Grid.CellAt(place, IsGeographic)))];

    public Outline Outline() => CellOutline.Of(Grid, _valid.Value);

    public ImmutableArray<double> Measures()
    {
        var measures = new double[_valid.Value.Count];
        var cell = -1L;
        for (var rank = 0; rank < measures.Length; rank++)
        {
            cell = _valid.Value.After(cell);
            measures[rank] = double.MaxNumber(0, _areas.Value.Of((int)(cell / Grid.Width), (int)(cell % Grid.Width)));
        }

        return measures.Freeze();
    }

    public void Place(int row, ReadOnlySpan<double> fractions, RandomSource random, Span<Position> places)
    {
        var (down, across) = Math.DivRem(_valid.Value.WithRank(row), Grid.Width);
        var areas = _areas.Value;

        // Where the scale varies within the cell, a place is kept with a chance in proportion to it.
        var densest = areas.IsFlat
            ? 0
            : 1.001 * Enumerable.Range(0, 3).Max(step => areas.Density(Grid.At(across + 0.5, down + (step / 2.0))));
        for (var index = 0; index < places.Length; index++)
        {
            places[index] = Grid.At(across + random.NextDouble(), down + fractions[index]);
            while (densest > 0 && random.NextDouble() * densest > areas.Density(places[index]))
            {
                places[index] = Grid.At(across + random.NextDouble(), down + random.NextDouble());
            }
        }
    }

    public ImmutableArray<double> ValuesAt(int band, int count, Func<int, Position> position)
    {
        // The places of each row are chained, so that the file is read once, from the top. Until then a value holds its
        // place's column.
        var values = new double[count];
        var next = new int[count];
        var first = Enumerable.Repeat(-1, Grid.Height).ToArray();
        for (var index = 0; index < count; index++)
        {
            var cell = Grid.CellAt(position(index), IsGeographic);
            values[index] = cell < 0 ? double.NaN : cell % Grid.Width;
            if (cell >= 0)
            {
                (next[index], first[cell / Grid.Width]) = (first[cell / Grid.Width], index);
            }
        }

        using var rows = new MaskedRows(_file);
        for (var row = 0; row < first.Length; row++)
        {
            for (var index = first[row]; index >= 0; index = next[index])
            {
                values[index] = _file.Bands.Value(band, rows.Read(row, band)[(int)values[index]]);
            }
        }

        return values.Freeze();
    }

    /// <summary>One pass over the valid cells. It unpacks only the blocks whose values are asked for.</summary>
    private sealed class Pass(RasterFile file, ValidCells valid, CellAreas areas) : IRowReader
    {
        private readonly MaskedRows _rows = new(file);
        private readonly int _bands = file.Bands.Names.Count;
        private long _cell = -1;
        private int _row;
        private int _column;
        private (int Band, double Stored, string Text) _lastText = (-1, 0, "");

        public int Line { get; private set; }

        public bool MoveNext()
        {
            _cell = valid.After(_cell);
            var (row, column) = Math.DivRem(_cell, file.Grid.Width);
            (_row, _column) = ((int)row, (int)column);
            Line++;
            return _cell >= 0;
        }

        public ReadOnlySpan<char> Text(int column)
        {
            if (column >= _bands)
            {
                return TryNumber(column, out var value) && !double.IsNaN(value)
                    ? value.ToString(CultureInfo.InvariantCulture)
                    : "";
            }

            // Neighbouring cells mostly share their class.
            var stored = _rows.Read(_row, column)[_column];
            if (_lastText.Band != column || _lastText.Stored != stored)
            {
                _lastText = (column, stored, file.Bands.Text(column, stored));
            }

            return _lastText.Text;
        }

        public bool TryNumber(int column, out double value)
        {
            value = (column - _bands) switch
            {
                < 0 => file.Bands.Value(column, _rows.Read(_row, column)[_column]),
                0 => file.Grid.At(_column + 0.5, _row + 0.5).X,
                1 => file.Grid.At(_column + 0.5, _row + 0.5).Y,
                _ => areas.Of(_row, _column),
            };
            return true;
        }

        public void Dispose() => _rows.Dispose();
    }
}
