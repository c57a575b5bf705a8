using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The design of a sample that has no frame: its rows are all the units that are known.</summary>
internal sealed class StatedDesign : StagedDesign
{
    private readonly Lazy<(int[] FirstRows, int[] Sizes)>[] _units;

    /// <param name="weights">The design weight of each row.</param>
    /// <param name="stages">The stages.</param>
    /// <param name="variance">The variance estimator that suits it, or null for that of its stages.</param>
    /// <param name="components">The installed components.</param>
    public StatedDesign(
        ImmutableArray<double> weights,
        IReadOnlyList<StatedStage> stages,
        string? variance,
        ComponentFactory components
    )
        : base(new([.. Enumerable.Range(0, weights.Length)]), stages, variance, components)
    {
        Weights = weights;
        InclusionProbabilities = ImmutableArray.CreateRange(weights, weight => 1 / weight);
        _units = [.. stages.Select(stage => new Lazy<(int[], int[])>(() => RowsOfUnits(stage)))];
    }

    public ImmutableArray<double> Weights { get; }

    /// <summary>The inverses of the weights, which need not be on the scale of probabilities.</summary>
    public override ImmutableArray<double> InclusionProbabilities { get; }

    public override string StratumOf(int unit) => Stages[0].Strata.Labels[FirstStratum(unit)];

    public override PrimaryUnit PrimaryUnitOf(int unit)
    {
        var depth = 0;
        while (depth < Stages.Count - 1 && Stages[depth].IsCertain(Stages[depth].UnitOfRow[unit]))
        {
            depth++;
        }

        var stage = Stages[depth];
        var primary = stage.UnitOfRow[unit];
        var (firstRows, sizes) = _units[depth].Value;
        var chance = stage.Probabilities[primary];
        var stratum = ((long)stage.Strata.Codes[primary] * Stages.Count) + depth;
        return new(stratum, firstRows[primary], chance, WithReplacement: chance == 0) { Size = sizes[primary] };
    }

    /// <summary>Whether some rows are whole strata in which nothing was left to chance.</summary>
    public bool IsCensusOf(IEnumerable<int> rows)
    {
        if (!rows.All(row => PrimaryUnitOf(row).IsCertain))
        {
            return false;
        }

        HashSet<int> strata = [.. rows.Select(FirstStratum)];
        return rows.Count() == Sample.Units.Count(row => strata.Contains(FirstStratum(row)));
    }

    private static (int[] FirstRows, int[] Sizes) RowsOfUnits(StatedStage stage)
    {
        var (firstRows, sizes) = (new int[stage.Count], new int[stage.Count]);
        for (var row = stage.UnitOfRow.Length - 1; row >= 0; row--)
        {
            firstRows[stage.UnitOfRow[row]] = row;
            sizes[stage.UnitOfRow[row]]++;
        }

        return (firstRows, sizes);
    }

    private int FirstStratum(int row) => Stages[0].Strata.Codes[Stages[0].UnitOfRow[row]];
}
