namespace Sampling.ParquetFiles;

/// <summary>
/// An Apache Parquet file. Its flat columns are read, and GeoParquet's geometry; lists and structures are left out.
/// </summary>
[Component("parquet", Aliases = ["pq", "geoparquet"])]
public sealed class ParquetFile(ParquetFile.Options options, IComponentFactory components) : IFileFormat
{
    /// <summary>The libraries that can decode a file.</summary>
    public enum Library
    {
        Arrow,
        ParquetNet,
    }

    /// <param name="Reader">
    /// The library that decodes the file. parquet-net misreads some version-2 encodings, gives times of day as counts
    /// and reads no geometry.
    /// </param>
    public sealed record Options([Formerly("parquet-net")] Library Reader = Library.Arrow);

    public ITable Open(string path, IDiagnostics diagnostics) =>
        options.Reader == Library.ParquetNet ? FormerReader.Open(path) : Arrow.Reading(() => Table(path, diagnostics));

    private ITable Table(string path, IDiagnostics diagnostics)
    {
        var table = new ParquetTable(path);
        if (GeoParquet.Features(table, Path.GetFileName(path), diagnostics) is { } features)
        {
            return components.Create<IGeometry>(StandardIds.Geometry).Table(features);
        }

        return table.Columns.Count > 0
            ? table
            : throw new InputException(
                "every column of the file is a list or a structure, and those are not read. Write it with flat columns."
            );
    }
}
