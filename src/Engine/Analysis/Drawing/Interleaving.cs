using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Analysis.Drawing;

/// <summary>A site that belongs to one of several groups.</summary>
/// <param name="Unit">Its unit, which other groups may hold too.</param>
/// <param name="Group">Its group.</param>
/// <param name="Kind">It changes places only with a site of the same kind. Null if it may not move.</param>
internal readonly record struct GroupedSite(int Unit, int Group, int? Kind);

/// <summary>Swaps sites between groups until each group is well spread.</summary>
/// <remarks>
/// Near sites of one group repel each other, and a swap is made when it lowers the sum of the repulsions. "Near" is by
/// the density of all sites thereabouts, so unequal probabilities are spread as well as equal ones. No group gains or
/// loses a site of any kind, and none comes to hold a unit twice.
/// </remarks>
internal sealed class Interleaving
{
    // A site feels this many neighbours of each group, on average.
    private const int Reach = 4;
    private const int MostSweeps = 6;
    private const int FarPartners = 48;

    private readonly GroupedSite[] _sites;
    private readonly int _groups;
    private readonly List<(int Site, float Weight)>[] _near;

    // The repulsion that each site would meet in each group.
    private readonly float[] _repulsion;
    private readonly HashSet<(int Group, int Unit)> _held;

    private Interleaving(GroupedSite[] sites, int groups, Space space)
    {
        (_sites, _groups) = (sites, groups);
        _held = [.. sites.Select(site => (site.Group, site.Unit))];
        _near = Neighbours(space.Subset([.. sites.Select(site => site.Unit)]), Reach * groups);
        _repulsion = new float[sites.Length * groups];
        for (var site = 0; site < sites.Length; site++)
        {
            Exert(site, 1);
        }
    }

    /// <summary>Changes the groups of the sites in place.</summary>
    public static void Improve(GroupedSite[] sites, int groups, Space space, RandomSource random)
    {
        var state = new Interleaving(sites, groups, space);
        int[] movable = [.. Enumerable.Range(0, sites.Length).Where(site => sites[site].Kind is not null)];
        var ofKind = movable
            .GroupBy(site => sites[site].Kind!.Value)
            .ToDictionary(kind => kind.Key, kind => kind.ToArray());
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            random.Shuffle<int>(movable);
            var hasSwapped = false;
            foreach (var site in movable)
            {
                hasSwapped |= state.TrySwap(site, ofKind[sites[site].Kind!.Value], random);
            }

            if (!hasSwapped)
            {
                return;
            }
        }
    }

    private static List<(int Site, float Weight)>[] Neighbours(Space space, int count)
    {
        var search = new NeighbourSearch(space);
        var near = new List<(int Site, float Weight)>[space.Count];
        var ranges = new double[space.Count];
        for (var site = 0; site < near.Length; site++)
        {
            near[site] = new(count);
            ranges[site] = search.Nearest(site, count) is [.., var last] ? last.Distance : 0;
        }

        // A pair's range is the shorter of its two, so that each finds the other.
        for (var site = 0; site < near.Length; site++)
        {
            foreach (var (other, distance) in search.Nearest(site, count))
            {
                var closeness = 1 - (distance / Math.Min(ranges[site], ranges[other]));
                if (closeness > 0)
                {
                    near[site].Add((other, (float)(closeness * closeness)));
                }
            }
        }

        return near;
    }

    private bool TrySwap(int site, int[] ofKind, RandomSource random)
    {
        // A swap must gain more than rounding could.
        var (best, gain) = (-1, 1e-4f);
        void Consider(int other, float between)
        {
            var (own, theirs) = (_sites[site], _sites[other]);
            var saved =
                Repulsion(site, own.Group)
                + Repulsion(other, theirs.Group)
                - Repulsion(site, theirs.Group)
                - Repulsion(other, own.Group)
                + (2 * between);
            if (
                saved > gain
                && own.Kind == theirs.Kind
                && !_held.Contains((own.Group, theirs.Unit))
                && !_held.Contains((theirs.Group, own.Unit))
            )
            {
                (best, gain) = (other, saved);
            }
        }

        _near[site].ForEach(near => Consider(near.Site, near.Weight));
        for (var tried = 0; tried < FarPartners; tried++)
        {
            Consider(ofKind[random.Next(ofKind.Length)], 0);
        }

        if (best >= 0)
        {
            var group = _sites[site].Group;
            Move(site, _sites[best].Group);
            Move(best, group);
        }

        return best >= 0;
    }

    private float Repulsion(int site, int group) => _repulsion[(site * _groups) + group];

    private void Move(int site, int group)
    {
        Exert(site, -1);
        _held.Remove((_sites[site].Group, _sites[site].Unit));
        _sites[site] = _sites[site] with { Group = group };
        _held.Add((group, _sites[site].Unit));
        Exert(site, 1);
    }

    private void Exert(int site, float sign)
    {
        foreach (var (other, weight) in _near[site])
        {
            _repulsion[(other * _groups) + _sites[site].Group] += sign * weight;
        }
    }
}
