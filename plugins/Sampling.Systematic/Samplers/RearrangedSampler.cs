namespace Sampling.Systematic;

/// <summary>Applies a sampler to the units in another order.</summary>
internal sealed class RearrangedSampler : SystematicSampler
{
    private readonly SystematicSampler _inner;
    private readonly int[] _unitAt,
        _placeOf;

    public RearrangedSampler(SystematicSampler inner, int[] order)
        : base(inner.Count, inner.Size)
    {
        _inner = inner;
        _unitAt = order;
        _placeOf = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            _placeOf[order[place]] = place;
        }
    }

    /// <summary>The space over which the order spreads the sample, if not along the list.</summary>
    public Space? Space { get; init; }

    public override SamplerTraits Traits => Space is null ? base.Traits : base.Traits with { Variance = null };

    public override bool AllPairsPossible => _inner.AllPairsPossible;

    public override double SupportSize => _inner.SupportSize;

    /// <summary>
    /// The balanced modified order of a list that n need not divide: a short last block holds what is left over (Naidoo
    /// 2013, section 9.2).
    /// </summary>
    public static int[] BalancedModifiedOrder(int count, int size)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        int interval = count / size,
            blocks = count % size == 0 ? size : size + 1;
        for (var block = 1; block < blocks; block += 2)
        {
            order.AsSpan((block * interval)..(block == size ? count : (block + 1) * interval)).Reverse();
        }

        order.AsSpan((blocks - (blocks / 2)) * interval).Reverse();
        return order;
    }

    public override T? As<T>()
        where T : class => this as T ?? (Space is null ? null : new Spread(Space)) as T;

    public override double Probability(int unit) => _inner.Probability(_placeOf[unit]);

    public override Sample Draw(RandomSource random) => Mapped(_inner.Draw(random));

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        _inner.Support().Select(entry => (Mapped(entry.Sample), entry.Probability));

    protected override double Together(int first, int second) =>
        _inner.JointProbability(_placeOf[first], _placeOf[second]);

    private Sample Mapped(Sample places) => new([.. places.Units.Select(place => _unitAt[place])]);

    private sealed record Spread(Space Space) : ISpread;
}
