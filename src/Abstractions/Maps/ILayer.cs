namespace Sampling;

/// <summary>What the population of a geographic file is.</summary>
public enum Extent
{
    /// <summary>Its features or cells, each a unit.</summary>
    Features,

    /// <summary>Every place within its polygons or cells.</summary>
    Area,

    /// <summary>Every place along its lines.</summary>
    Length,
}

/// <summary>How a geographic file is to be read.</summary>
/// <param name="Extent">The population. For an area or a length, the table has the attributes alone.</param>
/// <param name="System">The reference system, if it is not to be the file's own.</param>
/// <param name="AsStored">Whether to measure in the file's own coordinates, and to place units at centroids.</param>
public sealed record LayerOptions(
    Extent Extent = Extent.Features,
    ReferenceSystem? System = null,
    bool AsStored = false
);

/// <summary>The shapes behind the rows of a table. Rows count from 0.</summary>
public interface ILayer
{
    /// <summary>The reference system, if there is one.</summary>
    ReferenceSystem? System { get; }

    /// <summary>Whether the coordinates are degrees.</summary>
    bool IsGeographic { get; }

    /// <summary>The same file under other options.</summary>
    /// <exception cref="InputException">It does not have the shapes for that extent.</exception>
    ITable Under(LayerOptions options);

    /// <summary>Says what the user should know of the shapes before sampling them.</summary>
    void Inspect(IDiagnostics diagnostics);

    /// <summary>A place on a row's shape if its coordinates lie off it, as a centroid may; else null.</summary>
    Position? SiteOf(int row) => null;

    /// <summary>The row whose shape holds each place or passes within some metres of it, or −1.</summary>
    int[] RowsAt(IReadOnlyList<Position> positions, double metres);

    /// <summary>The edges of the shapes, simplified for a small map.</summary>
    Outline Outline();

    /// <summary>For an area or a length, the true square metres or metres of each row.</summary>
    ImmutableArray<double> Measures();

    /// <summary>
    /// For an area or a length, places within one row's shape. A fraction that is uniform from 0 to 1 gives a place
    /// that is uniform on the ground, and evenly spaced fractions give evenly spread places.
    /// </summary>
    /// <param name="row">A row whose measure is above 0.</param>
    /// <param name="fractions">Ascending, from 0 up to 1.</param>
    /// <param name="random">The generator.</param>
    /// <param name="places">Takes a place for each fraction.</param>
    void Place(int row, ReadOnlySpan<double> fractions, RandomSource random, Span<Position> places);
}

/// <summary>The edges of a layer's shapes.</summary>
/// <param name="Paths">Each ring or line.</param>
/// <param name="IsComplete">False if there are too many shapes to draw, so that these are a selection.</param>
public sealed record Outline(IReadOnlyList<IReadOnlyList<Position>> Paths, bool IsComplete = true);

/// <summary>A layer of cells, whose bands can be looked up at any place.</summary>
public interface IRaster : ILayer
{
    /// <summary>The names of the bands.</summary>
    IReadOnlyList<string> Bands { get; }

    /// <summary>A band's value in the cell at each place. It is NaN outside the grid, and where there is no data.</summary>
    /// <param name="band">The band, from 0.</param>
    /// <param name="count">The number of places.</param>
    /// <param name="position">Each place, in the raster's own system.</param>
    ImmutableArray<double> ValuesAt(int band, int count, Func<int, Position> position);
}
