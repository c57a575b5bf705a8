using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sampling.Numerics.Neighbours;

/// <summary>The Voronoi cells of one large sample, found through a tree of the sampled units.</summary>
internal sealed class VoronoiIndex
{
    private const int UnitsPerTask = 1 << 13,
        TasksPerBatch = 16;
    private readonly EuclideanSpace _space;
    private readonly BoxTree _tree;
    private readonly SiteGrid? _grid;
    private readonly int[] _rows;
    private readonly double _tolerance;

    public VoronoiIndex(EuclideanSpace space, ReadOnlySpan<int> units, double tolerance)
    {
        // Sampled units on one spot are indexed once, or every unit near them would list them all.
        var crowds = new Dictionary<int, int>(units.Length, new SameSpot(space.Axes));
        foreach (var unit in units)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(crowds, unit, out _)++;
        }

        _space = space;
        _tree = BoxTree.Over(space.Axes, [.. crowds.Keys]);
        _grid = SiteGrid.Over(_tree, space.Count);
        _tolerance = tolerance;
        _rows = Array.ConvertAll(_tree.Ids.ToArray(), unit => crowds[unit]);
    }

    // Threads only search. One thread adds, in frame order, so the sum does not depend on them.
    public double Balance(ImmutableArray<double> probabilities, int threads)
    {
        var received = new double[_tree.Count];
        var owners = new int[Math.Min(_space.Count, UnitsPerTask * TasksPerBatch)];
        var finder = new Finder(this);
        for (var start = 0; start < _space.Count; start += owners.Length)
        {
            var count = Math.Min(owners.Length, _space.Count - start);
            Parallel.For(
                0,
                ((count - 1) / UnitsPerTask) + 1,
                new() { MaxDegreeOfParallelism = Math.Max(1, threads) },
                task =>
                    new Finder(this).FindOwners(
                        start + (task * UnitsPerTask),
                        owners.AsSpan(task * UnitsPerTask, Math.Min(UnitsPerTask, count - (task * UnitsPerTask)))
                    )
            );
            Give(start, owners.AsSpan(0, count), probabilities, received, finder);
        }

        var (sum, rows) = (0.0, 0);
        for (var slot = 0; slot < received.Length; slot++)
        {
            sum += _rows[slot] * (received[slot] - 1) * (received[slot] - 1);
            rows += _rows[slot];
        }

        return sum / rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Give(
        int unit,
        ReadOnlySpan<int> owners,
        ImmutableArray<double> probabilities,
        double[] received,
        Finder finder
    )
    {
        foreach (var owner in owners)
        {
            var tied = owner >= 0 ? [new(0, owner)] : (ReadOnlySpan<Candidate>)finder.Nearest(unit);
            var ties = 0;
            foreach (var site in tied)
            {
                ties += _rows[site.Index];
            }

            foreach (var site in tied)
            {
                received[site.Index] += probabilities[unit] / ties;
            }

            unit++;
        }
    }

    private sealed class Finder(VoronoiIndex index)
    {
        private readonly TreeCursor _cursor = new(index._tree);
        private readonly Shortlist _shortlist = new();
        private readonly double[] _point = new double[index._tree.Dimensions];

        /// <summary>Writes the slot that is nearest to each of a run of units, or −1 where several tie.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void FindOwners(int start, Span<int> owners)
        {
            owners.Fill(-1);
            if (index._grid is { } grid)
            {
                var (x, y) = (index._space.Axes[0], index._space.Axes[1]);
                for (var k = 0; k < owners.Length; k++)
                {
                    owners[k] = grid.Nearest(x[start + k], y[start + k], index._tolerance);
                }
            }

            for (var k = 0; k < owners.Length; k++)
            {
                if (owners[k] < 0 && Nearest(start + k) is [var only])
                {
                    owners[k] = only.Index;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<Candidate> Nearest(int unit)
        {
            for (var axis = 0; axis < _point.Length; axis++)
            {
                _point[axis] = index._space.Axes[axis][unit];
            }

            _cursor.MoveTo(_point);
            _shortlist.Start(1, tolerance: index._tolerance);
            _shortlist.Search(_cursor);
            return _shortlist.Finish();
        }
    }
}
