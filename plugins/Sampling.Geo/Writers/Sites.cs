namespace Sampling.Geo;

/// <summary>The rows of a table as places on a map.</summary>
internal sealed class Sites
{
    private readonly OutputTable _table;
    private readonly Coordinates _coordinates;
    private readonly OutputColumn[] _axes;

    /// <param name="table">The table.</param>
    /// <param name="format">The format's name, for messages.</param>
    public Sites(OutputTable table, string format)
    {
        _table = table;
        _coordinates = Require(table.Coordinates, format);
        _axes = [.. _coordinates.Columns.Take(2).Select(name => Column(name)!)];
        Ids = (table.IdColumn is { } id ? Column(id) : null) ?? table.Columns[0];
    }

    public OutputColumn Ids { get; }

    /// <summary>The system of the coordinates, or null.</summary>
    public ReferenceSystem? System => SystemOf(_coordinates);

    /// <summary>A row's place, which is unknown if it has no coordinates.</summary>
    public Position this[int row]
    {
        get
        {
            var (x, y) = (Number(_axes[0][row]), Number(_axes[1][row]));
            return new(
                _coordinates.Geographic && Math.Abs(x) > 180 ? Math.Round(Math.IEEERemainder(x, 360), 12) : x,
                y
            );
        }
    }

    public static double Number(string text) => Cells.TryNumber(text, out var value) ? value : double.NaN;

    /// <summary>Degrees for which nothing states a datum are those of WGS 84.</summary>
    public static ReferenceSystem? SystemOf(Coordinates coordinates) =>
        coordinates.System ?? (coordinates.Geographic ? GeodeticSystem.Wgs84 : null);

    public static Coordinates Require(Coordinates? coordinates, string format) =>
        coordinates is { Columns.Count: >= 2 }
            ? coordinates
            : throw new InputException(
                $"{format} needs a frame with two coordinates. Give `frame.coordinates`, or take it out of `formats`."
            );

    /// <summary>For a format that holds nothing but WGS 84.</summary>
    public static ReferenceSystem RequireWgs84(Coordinates? coordinates, string format) =>
        SystemOf(Require(coordinates, format)) switch
        {
            null => throw new InputException(
                $"{format} holds longitude and latitude, and the frame has no reference system to find them by. "
                    + "Give `crs` under `frame`, such as \"EPSG:28992\"."
            ),
            { Obstacle: { } obstacle } system => throw new InputException(
                $"{format} holds longitude and latitude in WGS 84, and {system.Name} cannot be transformed: {obstacle}. "
                    + "Give a fuller definition as `crs` under `frame`, or write `gpkg`, which keeps the system."
            ),
            var system => system,
        };

    public static void WarnOfNoSystem(IDiagnostics diagnostics, string format) =>
        diagnostics.Warn(
            $"the frame has no reference system, so the {format} file states none, and a GIS will put the sites in the "
                + "wrong place. Give `crs` under `frame`, such as \"EPSG:28992\"."
        );

    public OutputColumn? Column(string name) =>
        _table.Columns.FirstOrDefault(column => column.Name == name)
        ?? _table.Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A row's place in WGS 84, to a tenth of a millimetre.</summary>
    /// <exception cref="InputException">It has coordinates that cannot be transformed.</exception>
    public Position InWgs84(int row)
    {
        var place = this[row];
        var degrees = System!.ToWgs84(place);
        if (place.IsKnown && !degrees.IsKnown)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"site '{Ids[row]}' at ({place.X}, {place.Y}) lies outside where {System.Name} "
                ) + "can be transformed to WGS 84. Check the reference system, and that x and y are not swapped."
            );
        }

        return new(Math.Round(degrees.X, 9), Math.Round(degrees.Y, 9));
    }
}
