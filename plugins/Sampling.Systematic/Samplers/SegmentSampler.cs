namespace Sampling.Systematic;

/// <summary>Draws starts at random in each of some consecutive segments, independently.</summary>
/// <remarks>
/// One segment with one start is linear systematic sampling or a rearrangement of it. Two mirrored blocks with many
/// starts are balanced random sampling, and many segments of one block are one unit per block.
/// </remarks>
internal sealed class SegmentSampler(params Segment[] segments)
    : SystematicSampler(
        segments.Sum(part => part.Interval * part.Blocks),
        segments.Sum(part => part.Starts * part.Blocks)
    ),
        IReplicated,
        IIntraclassAnalysis
{
    private readonly int[] _firsts = Array.ConvertAll(segments, part => part.First);
    private readonly bool _replicated = segments.All(part => part.Starts > 1 || part.Interval == 1);

    public IReadOnlyList<Segment> Segments => segments;

    public override SamplerTraits Traits =>
        _replicated ? base.Traits with { Variance = ReplicateVariance.Id } : base.Traits;

    public override bool AllPairsPossible => _replicated;

    public override double SupportSize =>
        segments.Aggregate(1.0, (product, part) => product * Subsets.Count(part.Interval, part.Starts));

    public override T? As<T>()
        where T : class =>
        (typeof(T) == typeof(IReplicated) && !_replicated)
        || (typeof(T) == typeof(IIntraclassAnalysis) && segments is not [{ Starts: 1, Blocks: > 1, Interval: > 1 }])
            ? null
            : this as T;

    public override double Probability(int unit) => segments[SegmentOf(unit)].Probability;

    public override Sample Draw(RandomSource random)
    {
        var starts = new int[segments.Sum(part => part.Starts)];
        var drawn = 0;
        foreach (var part in segments)
        {
            if (part.Starts == 1)
            {
                starts[drawn] = random.Next(part.Interval);
            }
            else
            {
                random.Choose(part.Interval, part.Starts).CopyTo(starts, drawn);
            }

            drawn += part.Starts;
        }

        return SampleOf(starts);
    }

    public override IEnumerable<(Sample Sample, double Probability)> Support()
    {
        var probability = 1 / SupportSize;
        return Subsets
            .Product([.. segments.Select(part => (part.Interval, part.Starts))])
            .Select(starts => (SampleOf(starts), probability));
    }

    public IEnumerable<ReplicateGroup> Totals(Sample sample, ImmutableArray<double> contributions)
    {
        var row = 0;
        foreach (var part in segments)
        {
            var totals = new Dictionary<int, double>(part.Starts);
            var firstRow = row;
            for (
                var end = part.First + (part.Interval * part.Blocks);
                row < sample.Count && sample.Units[row] < end;
                row++
            )
            {
                var start = part.StartOf(sample.Units[row]);
                totals[start] = totals.GetValueOrDefault(start) + contributions[row];
            }

            yield return totals.Count == part.Starts && row - firstRow == part.Starts * part.Blocks
                ? new([.. totals.Values], 1 - part.Probability)
                : throw ReplicateVariance.NotWhole();
        }
    }

    public IntraclassAnalysis Analyse(string variable, ImmutableArray<double> values, IDiagnostics diagnostics) =>
        Intraclass.Analyse(variable, values, Size, diagnostics, centred =>
        {
            var totals = new double[segments[0].Interval];
            for (var unit = 0; unit < Count; unit++)
            {
                totals[segments[0].StartOf(unit)] += centred[unit];
            }

            return totals;
        });

    protected override double Together(int first, int second)
    {
        int here = SegmentOf(first),
            there = SegmentOf(second);
        var part = segments[here];
        if (here != there)
        {
            return part.Probability * segments[there].Probability;
        }

        var shareAStart = part.StartOf(first) == part.StartOf(second);
        return shareAStart ? part.Probability : part.Probability * (part.Starts - 1) / (part.Interval - 1);
    }

    private int SegmentOf(int unit)
    {
        if (_firsts.Length == 1)
        {
            return 0;
        }

        var found = Array.BinarySearch(_firsts, unit);
        return found >= 0 ? found : ~found - 1;
    }

    private Sample SampleOf(int[] starts)
    {
        var units = new int[Size];
        int row = 0,
            used = 0;
        foreach (var part in segments)
        {
            for (var block = 0; block < part.Blocks; block++)
            {
                foreach (var start in starts.AsSpan(used, part.Starts))
                {
                    units[row++] = part.Unit(start, block);
                }
            }

            used += part.Starts;
        }

        return new(units);
    }
}
