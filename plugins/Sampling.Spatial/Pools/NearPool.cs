namespace Sampling.Spatial;

/// <summary>A pool that finds a unit's undecided neighbours, here by trying them all.</summary>
/// <remarks>
/// Neighbours are ranked by a key: the squared chord in a Euclidean space, else the distance. The faster pools that
/// derive from this one must give the same bits, since which of them serves a draw is a matter of speed alone.
/// </remarks>
internal class NearPool : UnitPool
{
    /// <summary>How often <see cref="ExpectDecisions"/> is to be called.</summary>
    public const int TurnsPerLook = 8;

    private double[] _keys = [],
        _weights = [];

    public NearPool(PoolSource source, int? size)
        : base(source.Prescription, size) => Source = source;

    protected NearPool(PoolSource source, int? size, AlignedDoubles probabilities)
        : base(source.Prescription, size, probabilities) => Source = source;

    public PoolSource Source { get; }

    /// <summary>Whether <see cref="Compact"/> would give the units new slots.</summary>
    public virtual bool IsSparse => false;

    /// <summary>The unit in each slot; empty if each slot is its own unit.</summary>
    public virtual ReadOnlySpan<int> UnitsBySlot => [];

    /// <summary>The slot of the next search and its likely neighbours, if they are known.</summary>
    public virtual ReadOnlySpan<Candidate> Upcoming => [];

    protected Shortlist Shortlist => field ??= new();

    /// <summary>
    /// The slots of the nearest other undecided units within a key, with ties, in no set order. Valid until the next
    /// search.
    /// </summary>
    public virtual Span<Candidate> Nearest(int slot, int count, double bound = double.MaxValue)
    {
        var shortlist = Shortlist;
        shortlist.Start(count, bound);
        foreach (var other in Source.Prescription.Open)
        {
            if (other != slot && Probabilities[other] > 0)
            {
                shortlist.Offer(Source.Key(slot, other), other);
            }
        }

        return shortlist.Finish();
    }

    /// <summary>
    /// Puts neighbours in the order that does not depend on the pool: nearest first, then frame order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Span<Candidate> neighbours)
    {
        if (neighbours.Length > 24)
        {
            SortMany(neighbours);
            return;
        }

        for (var i = 1; i < neighbours.Length; i++)
        {
            var (next, at) = (neighbours[i], i);
            for (
                ;
                at > 0
                    && (
                        neighbours[at - 1].Key > next.Key
                        || (neighbours[at - 1].Key == next.Key && UnitAt(neighbours[at - 1].Index) > UnitAt(next.Index))
                    );
                at--
            )
            {
                neighbours[at] = neighbours[at - 1];
            }

            neighbours[at] = next;
        }
    }

    /// <summary>Puts each unit's slot in its place, or −1 for a unit of −1. A decided unit may get either.</summary>
    public virtual void ToSlots(Span<int> units) { }

    /// <summary>Moves the slots of undecided units to the front, in order, and gives that part of the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> KeepUndecided(Span<int> slots)
    {
        MarkDecided(slots);
        var count = 0;
        foreach (var slot in slots)
        {
            slots[count] = slot;
            count += ~slot >>> 31;
        }

        return slots[..count];
    }

    /// <summary>Puts −1 in place of the slot of each decided unit.</summary>
    public virtual void MarkDecided(Span<int> slots)
    {
        foreach (ref var slot in slots)
        {
            slot = IfUndecided(slot);
        }
    }

    /// <summary>Lets the pool reorganise itself between steps. Slots are void afterwards.</summary>
    public virtual void Compact() { }

    /// <summary>Says that the units from some turn of an order on will be decided in that order.</summary>
    public virtual void ExpectDecisions(ReadOnlySpan<int> order, int turn) { }

    /// <summary>Says that some number of the nearest neighbours of these few undecided slots will be asked for.</summary>
    public virtual void ExpectSearches(ReadOnlySpan<int> slots, int count) { }

    /// <summary>
    /// The key of the furthest unit to which a unit would give maximal weight; the greatest double if the bounds sum to
    /// less than 1.
    /// </summary>
    public virtual double Reach(int slot) => Weigh(slot, out _);

    /// <summary>
    /// Decides a unit and moves its neighbours by maximal weights (Grafström 2012, eq. 3 and section 3.1).
    /// </summary>
    public virtual void Decide(int slot, bool selected)
    {
        Weigh(slot, out var near);
        var surprise = (selected ? 1 : 0) - Probabilities[slot];
        Set(slot, selected ? 1 : 0);
        for (var k = 0; k < near.Length; k++)
        {
            Set(near[k].Index, Probabilities[near[k].Index] - (surprise * _weights[k]));
        }
    }

    private void SortMany(Span<Candidate> neighbours)
    {
        foreach (ref var neighbour in neighbours)
        {
            neighbour = neighbour with { Index = UnitAt(neighbour.Index) };
        }

        Candidate.Sort(neighbours);
        foreach (ref var neighbour in neighbours)
        {
            neighbour = neighbour with { Index = SlotOf(neighbour.Index) };
        }
    }

    private double Weigh(int slot, out Span<Candidate> near)
    {
        var bounds = new WeightBounds(Probabilities[slot]);
        for (var count = 4 + (int)(1.5 * Source.Prescription.UnitsPerSelection); ; count = 2 * near.Length)
        {
            near = Nearest(slot, count);
            Sort(near);
            if (_keys.Length < near.Length)
            {
                _keys = new double[2 * near.Length];
                _weights = new double[2 * near.Length];
            }

            for (var k = 0; k < near.Length; k++)
            {
                _keys[k] = near[k].Key;
                _weights[k] = bounds.Upper(Probabilities[near[k].Index]);
            }

            var reach = MaximalShare.Cut(_keys.AsSpan(0, near.Length), _weights.AsSpan(0, near.Length));
            if (reach < double.MaxValue || near.Length == Count - 1)
            {
                return reach;
            }
        }
    }
}
