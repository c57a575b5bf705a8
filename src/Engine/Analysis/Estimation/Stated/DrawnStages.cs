namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Describes a drawn sample by its stages: its primary units, and within clusters its units.</summary>
internal static class DrawnStages
{
    /// <param name="sampler">The design.</param>
    /// <param name="sample">Its sample.</param>
    /// <param name="frame">Its frame, which names the clusters.</param>
    public static IReadOnlyList<StatedStage> Of(ISampler sampler, Sample sample, Frame frame) =>
        sampler.As<IStatedStages>()?.Stages
        ?? Of(
            sample,
            FirstStage.Of(sampler, sample),
            frame.Amounts(sampler.ExpectedCounts()!.Value),
            sampler.As<IStrata>(),
            frame,
            isSizeRandom: sampler.Traits.FixedSize is null
        );

    /// <param name="sample">The sample.</param>
    /// <param name="first">Its primary units.</param>
    /// <param name="counts">Each unit's expected number of rows.</param>
    /// <param name="strata">What names the strata, if anything does.</param>
    /// <param name="frame">What names the clusters.</param>
    /// <param name="isSizeRandom">Whether the number of rows was left to chance.</param>
    public static IReadOnlyList<StatedStage> Of(
        Sample sample,
        FirstStage first,
        ImmutableArray<double> counts,
        IStrata? strata,
        Frame frame,
        bool isSizeRandom
    )
    {
        var unitOfRow = new int[sample.Count];
        List<int> firstRows = [];
        Dictionary<int, int> unitOfPrimary = [];
        for (var row = 0; row < unitOfRow.Length; row++)
        {
            // A row that is certain is a unit of its own.
            if (first.OfRows[row] < 0 || unitOfPrimary.TryAdd(first.OfRows[row], firstRows.Count))
            {
                firstRows.Add(row);
            }

            unitOfRow[row] = first.OfRows[row] < 0 ? firstRows.Count - 1 : unitOfPrimary[first.OfRows[row]];
        }

        PrimaryUnit? PrimaryOf(int row) => first.OfRows[row] < 0 ? null : first.Units[first.OfRows[row]];
        double Chance(int row) => 1 - (PrimaryOf(row)?.Unsampled ?? 0);
        double ChanceWithin(int row) => Math.Min(1, counts[sample.Units[row]] / PrimaryOf(row)?.ExpectedCount ?? 1);

        var hasClusters = first.Units.Any(primary => primary.Size > 1);
        var primaries = new StatedStage(
            unitOfRow.Freeze(),
            Strata(sample, first, firstRows, strata),
            [.. firstRows.Select(Chance)]
        )
        {
            IsSizeRandom = isSizeRandom && !hasClusters,
        };
        if (!hasClusters)
        {
            return [primaries];
        }

        ImmutableArray<int> rows = [.. Enumerable.Range(0, sample.Count)];
        var clusters = new Labelling(
            primaries.UnitOfRow,
            [.. firstRows.Select(row => $"that of {frame.Id(sample.Units[row])}")]
        );
        return [primaries, new(rows, clusters, [.. rows.Select(ChanceWithin)])];
    }

    // A certainty cluster is a stratum of its own, and shares its label with the stratum that it lies in.
    private static Labelling Strata(Sample sample, FirstStage first, List<int> firstRows, IStrata? strata)
    {
        List<string> labels = [];
        Dictionary<(int Stratum, string Label), int> codes = [];
        Dictionary<string, int> firstOfLabel = [];
        string LabelOf(int row) => strata?.StratumOf(sample.Units[row]) ?? "";
        foreach (var row in firstRows.Where(row => first.OfRows[row] >= 0))
        {
            firstOfLabel.TryAdd(LabelOf(row), first.Strata[first.OfRows[row]]);
        }

        int CodeOf(int row)
        {
            var label = LabelOf(row);
            var stratum =
                first.OfRows[row] < 0 ? firstOfLabel.GetValueOrDefault(label, -1) : first.Strata[first.OfRows[row]];
            if (codes.TryAdd((stratum, label), labels.Count))
            {
                labels.Add(label);
            }

            return codes[(stratum, label)];
        }

        return new([.. firstRows.Select(CodeOf)], labels);
    }
}
