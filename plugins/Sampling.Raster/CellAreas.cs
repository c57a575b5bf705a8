namespace Sampling.Raster;

/// <summary>The true area of each cell of a grid, in square metres.</summary>
/// <remarks>The scale is smooth, so it is worked out at knots along each row, and interpolated between them.</remarks>
internal sealed class CellAreas
{
    /// <summary>A map whose areas are all within this share of the truth keeps its own, as polygons' does.</summary>
    private const double TrueEnough = 0.0025;
    private const int Knots = 33;

    private readonly Grid _grid;
    private readonly ReferenceSystem? _system;
    private readonly double _onMap;
    private readonly double[]?[] _rows;

    /// <param name="grid">The cells.</param>
    /// <param name="system">Their system. Without one, a unit is taken for a metre.</param>
    public CellAreas(Grid grid, ReferenceSystem? system)
    {
        (_grid, _system) = (grid, system);
        _onMap = system?.MetresPerUnit is > 0 and var unit ? unit * unit : 1;
        List<double> scales =
        [
            .. Enumerable
                .Range(0, 25)
                .Select(index =>
                    grid.At(0.5 + ((grid.Width - 1.0) * (index % 5) / 4), 0.5 + ((grid.Height - 1.0) * (index / 5) / 4))
                )
                .Select(Density)
                .Where(double.IsFinite),
        ];
        IsKnown = scales.Count > 0;
        IsFlat =
            system?.IsGeographic != true && scales.TrueForAll(scale => Math.Abs((_onMap / scale) - 1) <= TrueEnough);
        Spread = IsKnown ? (scales.Max() / scales.Min()) - 1 : 0;
        _rows = new double[IsFlat ? 0 : grid.Height][];
    }

    /// <summary>Whether the system tells the scale.</summary>
    public bool IsKnown { get; }

    /// <summary>Whether all cells count as their area on the map.</summary>
    public bool IsFlat { get; }

    /// <summary>By what share the largest cell exceeds the smallest.</summary>
    public double Spread { get; }

    /// <summary>The square metres in a square unit at a place.</summary>
    public double Density(Position place) => _system?.ScaleAt(place).Area ?? double.NaN;

    public double Of(int row, int column)
    {
        if (IsFlat)
        {
            return _onMap * _grid.CellArea;
        }

        var knots = _rows[row] ??= [
            .. Enumerable.Range(0, Knots).Select(knot => At(row, 0.5 + ((_grid.Width - 1.0) * knot / (Knots - 1)))),
        ];
        var along = (double)column * (Knots - 1) / Math.Max(1, _grid.Width - 1);
        var before = Math.Min((int)along, Knots - 2);
        var area = knots[before] + ((along - before) * (knots[before + 1] - knots[before]));
        return double.IsFinite(area) ? area : At(row, column + 0.5);
    }

    // Gauss's rule of two points, down the cell.
    private double At(int row, double column)
    {
        var offset = 0.5 / Math.Sqrt(3);
        return _grid.CellArea
            * (Density(_grid.At(column, row + 0.5 - offset)) + Density(_grid.At(column, row + 0.5 + offset)))
            / 2;
    }
}
