namespace Sampling.Raster;

/// <summary>Where the cells of an image lie.</summary>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Corner">The outer corner of the first cell.</param>
/// <param name="Across">The step to the next column.</param>
/// <param name="Down">The step to the next row.</param>
internal sealed record Grid(int Width, int Height, Position Corner, Position Across, Position Down)
{
    private const int ScaleTag = 33550;
    private const int TiePointTag = 33922;
    private const int MatrixTag = 34264;

    /// <summary>The area of a cell, in the square of the coordinates' unit.</summary>
    public double CellArea => Math.Abs(Determinant);

    private double Determinant => (Across.X * Down.Y) - (Across.Y * Down.X);

    public static Grid Of(TiffImage image, GeoKeys keys)
    {
        var grid = (image.Numbers(MatrixTag), image.Numbers(ScaleTag), image.Numbers(TiePointTag)) switch
        {
            ({ Length: 16 } m, _, _) => new Grid(
                image.Width,
                image.Height,
                new(m[3], m[7]),
                new(m[0], m[4]),
                new(m[1], m[5])
            ),
            (_, [var east, var south, ..], [var column, var row, _, var x, var y, _]) => new Grid(
                image.Width,
                image.Height,
                new(x - (column * east), y + (row * south)),
                new(east, 0),
                new(0, -south)
            ),
            _ => null,
        };
        if (grid is not { CellArea: > 0 })
        {
            throw new InputException(
                "the image does not say where its cells lie. A world file and control points are not read: "
                    + "save it as a GeoTIFF, as `gdalwarp` does."
            );
        }

        return keys.TiesCentres ? grid with { Corner = grid.At(-0.5, -0.5) } : grid;
    }

    /// <summary>The place at a column and a row, which are whole at the corners of cells.</summary>
    public Position At(double column, double row) =>
        new(Corner.X + (column * Across.X) + (row * Down.X), Corner.Y + (column * Across.Y) + (row * Down.Y));

    /// <summary>The cell that holds a place, counted along the rows, or −1.</summary>
    public long CellAt(Position place, bool isGeographic)
    {
        var cell = CellAt(place.X, place.Y);
        return cell >= 0 || !isGeographic
            ? cell
            : Math.Max(CellAt(place.X + 360, place.Y), CellAt(place.X - 360, place.Y));
    }

    private long CellAt(double x, double y)
    {
        var (east, north) = (x - Corner.X, y - Corner.Y);
        var column = ((east * Down.Y) - (north * Down.X)) / Determinant;
        var row = ((north * Across.X) - (east * Across.Y)) / Determinant;
        return column >= 0 && column < Width && row >= 0 && row < Height ? ((long)row * Width) + (long)column : -1;
    }
}
