using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// A design as it would be had it drawn some more units, or some fewer. The probabilities in each stratum change in
/// proportion to its sample size.
/// </summary>
internal sealed class ResizedDesign : StagedDesign
{
    private readonly Probabilities _resized;

    private ResizedDesign(
        Sample sample,
        Probabilities resized,
        IReadOnlyList<StatedStage> stages,
        string? variance,
        ComponentFactory components
    )
        : base(sample, stages, variance, components) => _resized = resized;

    public override ImmutableArray<double> InclusionProbabilities => _resized.InclusionProbabilities;

    /// <param name="frame">The frame.</param>
    /// <param name="sampler">A design without replacement.</param>
    /// <param name="drawn">The sample that it drew.</param>
    /// <param name="units">The units that the sample is to hold instead.</param>
    /// <param name="components">The installed components.</param>
    public static ResizedDesign Of(
        Frame frame,
        ISampler sampler,
        Sample drawn,
        IEnumerable<int> units,
        ComponentFactory components
    )
    {
        var sample = new Sample([.. units]);
        var resized = new Probabilities(frame, sampler, drawn, sample);
        var first = FirstStage.Of(resized, sample);
        var isSizeRandom = sampler.Traits.FixedSize is null;
        var stages = DrawnStages.Of(sample, first, resized.Chances, sampler.As<IStrata>(), frame, isSizeRandom);
        return new(sample, resized, stages, VarianceFor(frame, sampler, drawn, stages), components);
    }

    /// <summary>The local-mean variance for units that were spread over a map, and otherwise null.</summary>
    public static string? VarianceFor(Frame frame, ISampler sampler, Sample drawn, IReadOnlyList<StatedStage> stages)
    {
        // A stratified design does not say whether its strata are spread, but only such designs keep a reserve.
        var isSpread = sampler.DefaultVariance() == StandardIds.SpreadVariance || !drawn.Reserve.IsEmpty;
        return isSpread && frame.Coordinates is not null && stages is [{ IsSizeRandom: false }]
            ? StandardIds.SpreadVariance
            : null;
    }

    /// <summary>The stratum, or the cluster, within which a unit stands in for another.</summary>
    public static (long Stratum, int Cluster) GroupOf(PrimaryUnit primary) =>
        (primary.Stratum, primary.Size > 1 ? primary.First : -1);

    public override string StratumOf(int unit) => _resized.Original.As<IStrata>()?.StratumOf(unit) ?? "";

    public override PrimaryUnit PrimaryUnitOf(int unit) => _resized.PrimaryUnitOf(unit);

    private sealed class Probabilities : ISampler, IInclusionProbabilities, IPrimaryUnits
    {
        private readonly Func<int, PrimaryUnit> _primaryOf;

        public Probabilities(Frame frame, ISampler original, Sample drawn, Sample resized)
        {
            Original = original;
            _primaryOf = FirstStage.PrimaryUnitsOf(original);
            double[] chances = [.. frame.Amounts(original.ExpectedCounts()!.Value)];
            var before = RandomUnits(drawn.Units);
            var after = RandomUnits(resized.Units);
            foreach (var group in RandomUnits(Enumerable.Range(0, chances.Length)))
            {
                var (planned, actual) = (before[group.Key].Count(), after[group.Key].Count());
                if (planned > 0 && actual != planned)
                {
                    var primary = _primaryOf(group.First());
                    Scale(
                        chances,
                        [.. group],
                        (double)actual / planned,
                        most: primary.Size > 1 ? primary.ExpectedCount : 1
                    );
                }
            }

            Chances = chances.Freeze();
            InclusionProbabilities = [.. chances.Select((chance, unit) => chance / (frame.Measures?[unit] ?? 1))];
        }

        public ISampler Original { get; }

        public SamplerTraits Traits { get; } = new();

        /// <summary>Each unit's chance. In an area or a length, its "probability" is that chance as a density.</summary>
        public ImmutableArray<double> Chances { get; }

        public ImmutableArray<double> InclusionProbabilities { get; }

        public PrimaryUnit PrimaryUnitOf(int unit) =>
            _primaryOf(unit) is { Size: 1 } single ? single with { ExpectedCount = Chances[unit] } : _primaryOf(unit);

        public string DrawOf(Sample sample, int row) => "";

        public Sample Draw(RandomSource random) => throw new NotSupportedException("The sample is already drawn.");

        // What a unit cannot take, being certain by then, goes to the others in proportion.
        private static void Scale(double[] chances, List<int> units, double factor, double most)
        {
            var wanted = factor * units.Sum(unit => chances[unit]);
            while (units.FindAll(unit => factor * chances[unit] >= most) is [_, ..] full)
            {
                units.RemoveAll(unit => factor * chances[unit] >= most);
                full.ForEach(unit => chances[unit] = most);
                wanted -= most * full.Count;
                var left = units.Sum(unit => chances[unit]);
                factor = left > 0 ? wanted / left : 0;
            }

            units.ForEach(unit => chances[unit] *= factor);
        }

        private ILookup<(long, int), int> RandomUnits(IEnumerable<int> units) =>
            units.Where(unit => !_primaryOf(unit).IsCertain).ToLookup(unit => GroupOf(_primaryOf(unit)));
    }
}
