namespace Sampling.Numerics.Neighbours;

/// <summary>A unit that a search found.</summary>
/// <param name="Unit">Its index in the space.</param>
/// <param name="Distance">How far away it is.</param>
public readonly record struct NearUnit(int Unit, double Distance);

/// <summary>Finds the units of a space that are nearest to one of them. Not thread-safe.</summary>
/// <remarks>A large <see cref="EuclideanSpace"/> is indexed. In any other space each search tries every unit.</remarks>
public sealed class NeighbourSearch
{
    private const int LeastIndexed = 200;
    private readonly Space _space;
    private readonly EuclideanSpace? _points;
    private readonly TreeCursor? _cursor;
    private readonly int[] _slots = [];
    private readonly Shortlist _shortlist = new();
    private NearUnit[] _found = [];

    /// <summary>
    /// Prepares to search a space. For neighbours within a sample, give it <see cref="Space.Subset"/>.
    /// </summary>
    public NeighbourSearch(Space space)
    {
        (_space, _points) = (space, space as EuclideanSpace);
        if (_points is not null && space.Count >= LeastIndexed)
        {
            _slots = [.. Enumerable.Range(0, space.Count)];
            _cursor = new(BoxTree.Over(_points.Axes, _slots));
            for (var slot = 0; slot < _slots.Length; slot++)
            {
                _slots[_cursor.Tree.Ids[slot]] = slot;
            }
        }
    }

    /// <summary>
    /// The nearest <paramref name="count"/> other units and any that tie with the last; fewer if the space has fewer.
    /// </summary>
    /// <param name="unit">The unit to search from.</param>
    /// <param name="count">How many units are wanted.</param>
    /// <param name="tolerance">The relative difference up to which distances tie.</param>
    /// <returns>Nearest first, with equal distances in the order of the units. Valid until the next search.</returns>
    public ReadOnlySpan<NearUnit> Nearest(int unit, int count, double tolerance = 0)
    {
        _shortlist.Start(count, tolerance: _points is null ? tolerance : tolerance * (2 + tolerance));
        var candidates = Search(unit);
        if (_cursor is not null)
        {
            foreach (ref var candidate in candidates)
            {
                candidate = candidate with { Index = _cursor.Tree.Ids[candidate.Index] };
            }
        }

        Candidate.Sort(candidates);
        if (_found.Length < candidates.Length)
        {
            _found = new NearUnit[2 * candidates.Length];
        }

        for (var i = 0; i < candidates.Length; i++)
        {
            _found[i] = new(candidates[i].Index, DistanceOf(candidates[i].Key));
        }

        return _found.AsSpan(0, candidates.Length);
    }

    /// <summary>The mean distance from a unit to the nearest other; 0 if there is only one.</summary>
    public double MeanNearestDistance()
    {
        var sum = 0.0;
        for (var unit = 0; unit < _space.Count && _space.Count > 1; unit++)
        {
            if (_cursor is null)
            {
                _shortlist.Start(1);
                sum += DistanceOf(Search(unit)[0].Key);
                continue;
            }

            // Units are taken in the tree's order here, so that one search warms the cache for the next.
            _cursor.MoveTo(unit);
            var visitor = new GapVisitor(_cursor);
            _cursor.Walk(ref visitor);
            sum += DistanceOf(visitor.Least);
        }

        return sum / Math.Max(1, _space.Count);
    }

    private double DistanceOf(double key) => _points?.DistanceOf(key) ?? key;

    private Span<Candidate> Search(int unit)
    {
        if (_cursor is not null)
        {
            _cursor.MoveTo(_slots[unit]);
            _shortlist.Search(_cursor);
            return _shortlist.Finish();
        }

        for (int other = 0, count = _space.Count; other < count; other++)
        {
            if (other != unit)
            {
                _shortlist.Offer(_points?.SquaredChord(unit, other) ?? _space.Between(unit, other), other);
            }
        }

        return _shortlist.Finish();
    }

    // It passes over ties, so a crowd on one spot costs no more than a single unit.
    private struct GapVisitor(TreeCursor cursor) : ILeafVisitor
    {
        public double Least { get; private set; } = double.MaxValue;

        public readonly double Bound => Math.BitDecrement(Least);

        public void Visit(int leaf) =>
            Least = Math.Min(Least, cursor.SquaredDistances(leaf).Least(cursor.Others(leaf)));
    }
}
