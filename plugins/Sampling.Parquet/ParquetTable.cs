using ParquetSharp;

namespace Sampling.ParquetFiles;

/// <summary>The flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : ITable
{
    private readonly string _path;
    private readonly WidenedChunk _widened;

    // The flat columns, then the fields of structures.
    private readonly List<Leaf> _leaves;

    public ParquetTable(string path)
    {
        _path = path;
        _widened = new(path);
        using var file = Arrow.Open(path);
        var schema = file.FileMetaData.Schema;
        _leaves =
        [
            .. Enumerable
                .Range(0, schema.NumColumns)
                .Where(index => schema.Column(index).MaxRepetitionLevel == 0)
                .Select(index => Leaf.Of(index, schema.Column(index)))
                .OrderBy(leaf => leaf.Path.Length > 1),
        ];
        Columns = [.. _leaves.Where(leaf => leaf.Path.Length == 1).Select(leaf => leaf.Path[0].Trim())];
        GeoMetadata = file.FileMetaData.KeyValueMetadata.GetValueOrDefault("geo");
    }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>GeoParquet's description of the shapes, or null.</summary>
    public string? GeoMetadata { get; }

    /// <summary>The first column of Parquet's own types for shapes, or null.</summary>
    public (int Column, bool IsGeography)? OwnGeometry =>
        _leaves.FindIndex(leaf => leaf is { Path.Length: 1, Shapes: not null }) is >= 0 and var column
            ? (column, _leaves[column].Shapes == LogicalTypeEnum.Geography)
            : null;

    /// <summary>The index of a column or of a structure's field, or −1.</summary>
    public int Find(params string[] path) => _leaves.FindIndex(leaf => leaf.Path.SequenceEqual(path));

    public IRowReader Read(IReadOnlyList<int> columns) => ReadValues(columns);

    public Reader ReadValues(IReadOnlyList<int> columns) => Arrow.Reading(() => new Reader(this, columns));

    private sealed record Leaf(
        int Index,
        string[] Path,
        Func<ColumnReader, ColumnCursor> Start,
        LogicalTypeEnum? Shapes
    )
    {
        public static Leaf Of(int index, ColumnDescriptor column)
        {
            using var path = column.Path;
            using var type = Arrow.TypeOf(column, out var shapes);
            return new(index, path.ToDotVector(), ColumnValues.Of(column, type), shapes);
        }
    }

    internal sealed class Reader(ParquetTable table, IReadOnlyList<int> columns) : IRowReader
    {
        private readonly ParquetFileReader _file = Arrow.Open(table._path);
        private readonly int[] _wanted = [.. columns.Distinct()];
        private readonly ColumnCursor?[] _cursors = new ColumnCursor?[table._leaves.Count];
        private readonly Stack<IDisposable> _ofGroup = [];
        private RowGroupReader? _group;
        private int _nextGroup;
        private long _rowsLeft;

        public int Line { get; private set; }

        public object? this[int column] => _cursors[column]!.Value;

        public bool MoveNext()
        {
            if (_rowsLeft <= 0 && !Arrow.Reading(NextGroup))
            {
                return false;
            }

            foreach (var column in _wanted)
            {
                _cursors[column]!.MoveNext();
            }

            _rowsLeft--;
            Line++;
            return true;
        }

        public ReadOnlySpan<char> Text(int column) => RecordReader.Format(this[column]);

        public bool TryNumber(int column, out double value) =>
            _cursors[column]!.IsDouble(out value) ? !double.IsInfinity(value) : TryText(column, out value);

        public void Dispose()
        {
            CloseGroup();
            _file.Dispose();
        }

        // Many programs write NaN for a missing number.
        private bool TryText(int column, out double value)
        {
            var text = Text(column);
            return Cells.TryNumber(text, out value) || text is "NaN";
        }

        private bool NextGroup()
        {
            while (_rowsLeft <= 0 && _nextGroup < _file.FileMetaData.NumRowGroups)
            {
                CloseGroup();
                _group = _file.RowGroup(_nextGroup++);
                _ofGroup.Push(_group);
                _rowsLeft = _group.MetaData.NumRows;
            }

            foreach (var column in _rowsLeft > 0 ? _wanted : [])
            {
                var leaf = table._leaves[column];
                _cursors[column] = leaf.Start(Chunk(leaf));
            }

            return _rowsLeft > 0;
        }

        private ColumnReader Chunk(Leaf leaf)
        {
            if (leaf.Path.Length > 1 || !WidenedChunk.IsNeeded(_file, _group!, leaf.Index))
            {
                return _group!.Column(leaf.Index);
            }

            var isOptional = _file.FileMetaData.Schema.Column(leaf.Index).MaxDefinitionLevel > 0;
            var copy = table._widened.Open(_nextGroup - 1, leaf.Index, isOptional);
            _ofGroup.Push(copy);
            var group = copy.RowGroup(0);
            _ofGroup.Push(group);
            return group.Column(0);
        }

        private void CloseGroup()
        {
            Array.ForEach(_cursors, cursor => cursor?.Dispose());
            Array.Clear(_cursors);
            while (_ofGroup.TryPop(out var part))
            {
                part.Dispose();
            }
        }
    }
}
