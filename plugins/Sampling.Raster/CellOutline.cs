namespace Sampling.Raster;

/// <summary>Traces the edge of the valid cells, on a grid as coarse as a small map needs.</summary>
internal static class CellOutline
{
    private const int MostAcross = 250;
    private const int MostEdges = 6000;

    public static Outline Of(Grid grid, ValidCells valid)
    {
        for (var step = (Math.Max(grid.Width, grid.Height) + MostAcross - 1) / MostAcross; ; step *= 2)
        {
            if (Edges(grid, valid, step) is { Count: <= MostEdges } edges)
            {
                return new(edges);
            }
        }
    }

    // A square of the coarse grid counts if any cell in it is valid.
    private static List<Position[]> Edges(Grid grid, ValidCells valid, int step)
    {
        var columns = (grid.Width + step - 1) / step;
        var rows = (grid.Height + step - 1) / step;
        var filled = new bool[columns + 2, rows + 2];
        for (var cell = valid.After(-1); cell >= 0; )
        {
            var (row, column) = Math.DivRem(cell, grid.Width);
            filled[(column / step) + 1, (row / step) + 1] = true;
            cell = valid.After(cell + Math.Min(step - (column % step), grid.Width - column) - 1);
        }

        Position Corner(int column, int row) =>
            grid.At(Math.Min((long)column * step, grid.Width), Math.Min((long)row * step, grid.Height));
        var level = Enumerable
            .Range(0, rows + 1)
            .SelectMany(row =>
                Runs(columns, column => filled[column + 1, row] != filled[column + 1, row + 1])
                    .Select(run => new[] { Corner(run.From, row), Corner(run.To, row) })
            );
        var upright = Enumerable
            .Range(0, columns + 1)
            .SelectMany(column =>
                Runs(rows, row => filled[column, row + 1] != filled[column + 1, row + 1])
                    .Select(run => new[] { Corner(column, run.From), Corner(column, run.To) })
            );
        return [.. level, .. upright];
    }

    private static IEnumerable<(int From, int To)> Runs(int length, Func<int, bool> isEdge)
    {
        var from = 0;
        for (var at = 0; at <= length; at++)
        {
            if (at == length || !isEdge(at))
            {
                if (at > from)
                {
                    yield return (from, at);
                }

                from = at + 1;
            }
        }
    }
}
