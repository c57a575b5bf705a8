namespace Sampling.Spatial;

/// <summary>Decides the units of one draw under any weight rule, and cuts the rule's weights to their bounds.</summary>
/// <remarks>
/// The rule never sees the outcome, so each probability keeps its expectation whatever the rule does.
/// </remarks>
internal sealed class RuleStep(NearPool pool, IWeightRule rule, bool fixedSize) : Neighbourhood
{
    private const int MostSwept = 2048;
    private const double LargestDrift = 1e-5;
    private readonly double[] _weights = new double[pool.Count];
    private Neighbour[] _listed = [];
    private int[] _slots = [];
    private int _slot,
        _count;
    private double _drift;

    public override int Unit => pool.UnitAt(_slot);

    public override double Probability => pool.Probabilities[_slot];

    public override int Count => pool.Count - 1;

    public override ReadOnlySpan<Neighbour> Nearest(int count) =>
        List(pool.Nearest(_slot, count >= Count ? int.MaxValue : count));

    public override ReadOnlySpan<Neighbour> Within(double distance)
    {
        var near = distance >= 0 ? List(pool.Nearest(_slot, int.MaxValue, pool.Source.KeyBeyond(distance))) : [];
        while (!near.IsEmpty && near[^1].Distance > distance)
        {
            near = near[..^1];
        }

        return near;
    }

    public void Decide(int slot, bool selected)
    {
        (_slot, _count) = (slot, 0);
        var weights = _weights.AsSpan(0, Count);
        if (Count > 0)
        {
            rule.Share(this, weights);
        }

        // A rule may weight units that it never asked to see. Looking for those in a long list would cost more than the
        // step.
        if (_count < Count && (Count <= MostSwept || weights[_count] != 0))
        {
            var lastWeighted = weights.LastIndexOfAnyExcept(0);
            if (lastWeighted >= _count)
            {
                Nearest(lastWeighted + 1);
            }
        }

        var surprise = (selected ? 1 : 0) - Probability;
        var sum = 0.0;
        pool.Set(slot, selected ? 1 : 0);
        for (var k = 0; k < _count; k++)
        {
            var weight = double.IsNaN(weights[k])
                ? throw Fault("gave a weight that is not a number")
                : Math.Clamp(weights[k], _listed[k].LowerBound, _listed[k].UpperBound);
            pool.Set(_slots[k], _listed[k].Probability - (surprise * weight));
            sum += weight;
        }

        weights[.._count].Clear();
        _drift += surprise * (1 - sum);
        if (fixedSize && Math.Abs(_drift) > LargestDrift && pool.IsOpen)
        {
            throw Fault("claims to keep the sample size, but its weights do not sum to 1 within their bounds");
        }
    }

    private InvalidOperationException Fault(string what) => new($"The weight rule {rule.GetType().FullName} {what}.");

    // Every list is a prefix of one order, so the longest so far says which unit each weight belongs to.
    private ReadOnlySpan<Neighbour> List(Span<Candidate> near)
    {
        if (near.Length > _count)
        {
            pool.Sort(near);
            if (_listed.Length < near.Length)
            {
                _listed = new Neighbour[2 * near.Length];
                _slots = new int[2 * near.Length];
            }

            var bounds = new WeightBounds(Probability);
            for (_count = 0; _count < near.Length; _count++)
            {
                var (key, slot) = near[_count];
                var probability = pool.Probabilities[slot];
                _slots[_count] = slot;
                _listed[_count] = new(
                    pool.UnitAt(slot),
                    pool.Source.DistanceOf(key),
                    probability,
                    bounds.Lower(probability),
                    bounds.Upper(probability)
                );
            }
        }

        return _listed.AsSpan(0, near.Length);
    }
}
