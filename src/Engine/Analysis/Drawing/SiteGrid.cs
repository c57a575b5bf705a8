namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Distances between units, and the least that is allowed.</summary>
/// <param name="Space">Where the units are.</param>
/// <param name="Least">The least distance, in the unit of the space.</param>
/// <param name="Stated">That distance as the user would say it.</param>
internal sealed record Ruler(EuclideanSpace Space, double Least, string Stated);

/// <summary>Some sites, kept in cells as wide as the least distance so that those too near a unit are soon found.</summary>
internal sealed class SiteGrid(Ruler ruler)
{
    // So few are tried sooner than the cells are looked up.
    private const int MostUnindexed = 48;

    // Units of a grid that are just the least distance apart may miss it by rounding.
    private readonly double _least = ruler.Least * (1 - 1e-12);
    private readonly List<int> _all = [];
    private Dictionary<(long, long, long), List<int>>? _cells;

    public void Add(int unit)
    {
        if (_cells is not null)
        {
            var cell = CellOf(unit);
            _cells.TryAdd(cell, []);
            _cells[cell].Add(unit);
            return;
        }

        _all.Add(unit);
        if (_all.Count > MostUnindexed)
        {
            _cells = [];
            _all.ForEach(Add);
        }
    }

    public void Remove(int unit) => (_cells?[CellOf(unit)] ?? _all).Remove(unit);

    /// <summary>Replaces the content of a list with the sites that are too near a unit, itself among them.</summary>
    public void FindNear(int unit, List<int> near)
    {
        near.Clear();
        if (_cells is null)
        {
            Gather(_all, unit, near);
            return;
        }

        var (x, y, z) = CellOf(unit);
        var steps = ruler.Space.Axes.Length > 2 ? 27 : 9;
        for (var step = 0; step < steps; step++)
        {
            var up = steps == 27 ? (step / 9) - 1 : 0;
            if (_cells.TryGetValue((x + (step % 3) - 1, y + (step / 3 % 3) - 1, z + up), out var sites))
            {
                Gather(sites, unit, near);
            }
        }
    }

    private void Gather(List<int> sites, int unit, List<int> near)
    {
        // On the globe a chord is shorter than its arc, so most sites are passed over without working that out.
        foreach (var site in sites)
        {
            var square = ruler.Space.SquaredChord(site, unit);
            if (square < _least * _least && ruler.Space.DistanceOf(square) < _least)
            {
                near.Add(site);
            }
        }
    }

    private (long, long, long) CellOf(int unit)
    {
        var axes = ruler.Space.Axes;
        long Along(int axis) =>
            axis < axes.Length ? (long)Math.Floor(Math.Clamp(axes[axis][unit] / ruler.Least, -1e15, 1e15)) : 0;
        return (Along(0), Along(1), Along(2));
    }
}
