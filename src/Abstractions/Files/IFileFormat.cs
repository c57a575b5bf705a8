namespace Sampling;

/// <summary>Reads one kind of file as a table. Its id and aliases are the file extensions that it takes.</summary>
[ComponentKind("file-format")]
public interface IFileFormat
{
    /// <summary>Opens a file, reading no more than it needs to name the columns.</summary>
    /// <exception cref="InputException">The file is not of this format, or is ambiguous.</exception>
    ITable Open(string path, IDiagnostics diagnostics);
}

/// <summary>A file format that can also write a sample.</summary>
public interface IWritableFormat
{
    /// <summary>Writes the table. The same table gives the same bytes, and text stays text.</summary>
    void Write(Stream stream, OutputTable table);

    /// <summary>Says before a draw what the format will make of a frame's coordinates.</summary>
    /// <exception cref="InputException">It cannot write them.</exception>
    void Check(Coordinates? coordinates, IDiagnostics diagnostics) { }
}

/// <summary>The rows of an opened file. They can be read any number of times.</summary>
public interface ITable
{
    /// <summary>The names of the columns.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>The columns that hold the file's own geometry, if it has any.</summary>
    Coordinates? Coordinates => null;

    /// <summary>The shapes behind the rows, if the file is geographic.</summary>
    ILayer? Layer => null;

    /// <summary>About how many rows there are, if that is quick to tell. Columns then take no spare memory.</summary>
    int? RowCount => null;

    /// <summary>Other files that the table reads beside the one named, for the manifest to hash.</summary>
    IReadOnlyList<string> Companions => [];

    /// <summary>Starts a pass over the rows.</summary>
    /// <param name="columns">The indices of the columns that the caller will ask for.</param>
    IRowReader Read(IReadOnlyList<int> columns);
}

/// <summary>One pass over the rows of a table.</summary>
public interface IRowReader : IDisposable
{
    /// <summary>The current row's line or record number in the file, from 1.</summary>
    int Line { get; }

    /// <summary>Moves to the next row. False at the end.</summary>
    bool MoveNext();

    /// <summary>A cell as typed, trimmed, with a decimal point if it is a number. Valid until the next call.</summary>
    ReadOnlySpan<char> Text(int column);

    /// <summary>
    /// A cell as typed and trimmed even if it looks like a number, as an id needs. Valid until the next call.
    /// </summary>
    ReadOnlySpan<char> Verbatim(int column) => Text(column);

    /// <summary>A cell as a finite number, or NaN if it is missing. False for anything else.</summary>
    bool TryNumber(int column, out double value) => Cells.TryNumber(Text(column), out value);
}

/// <summary>
/// Reads a file of any installed format. A service of the host, for components whose options name a file.
/// </summary>
public interface ITableReader
{
    /// <summary>Opens a file by the format that its extension names.</summary>
    ITable Open(string path);
}
