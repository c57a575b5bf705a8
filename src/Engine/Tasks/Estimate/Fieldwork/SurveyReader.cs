using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reads the design of a sample that has no frame from the sample's own columns.</summary>
internal sealed class SurveyReader(SurveySection survey, StudyRun run)
{
    private Frame Rows => run.Frame;

    public FieldSample Read(EstimateSection section, TaskResult result)
    {
        var all = new Sample([.. Enumerable.Range(0, Rows.Count)]);
        var replicates = survey.Replicates is { } stated ? new SuppliedReplicates(stated, survey, Rows) : null;
        var file = section.Observations is { } path ? new FieldFile(run, all, [], path) : null;
        Observations.ReadAhead(run.Source, file, section, [.. survey.Population ?? [], .. replicates?.Columns ?? []]);

        var stages = Stages();
        var weights = survey.Weight is { } column ? Weights(column) : WeightsOf(stages);
        var variance = replicates?.Variance(weights, section.Variance)
            ?? (survey.Coordinates is null ? null : StandardIds.SpreadVariance);
        var design = new StatedDesign(weights, stages, variance, run.Components);
        Describe(design, replicates, result);

        var observations = new Observations(
            run.Source,
            all.Units,
            file,
            file?.RowsOf(all.Units),
            new(section.MissingCodes)
        )
        {
            IsSurvey = true,
        };
        return new(Rows, design, design.Sample, observations, [run.Source.Ids()])
        {
            HasFrame = false,
            HasNewWeights = survey.Weight is null,
        };
    }

    private static ImmutableArray<double> WeightsOf(List<StatedStage> stages)
    {
        double Weight(int row) =>
            stages.Aggregate(1.0, (weight, stage) => weight / stage.Probabilities[stage.UnitOfRow[row]]);
        ImmutableArray<double> weights = [.. Enumerable.Range(0, stages[0].UnitOfRow.Length).Select(Weight)];
        return weights.All(double.IsFinite)
            ? weights
            : throw new InputException(
                "a sampling fraction of 0 gives no weight. Name the column of weights under `weight`."
            );
    }

    private ImmutableArray<double> Weights(string column)
    {
        var weights = Rows.NumbersOrMissing(column);
        for (var row = 0; row < weights.Length; row++)
        {
            if (!(weights[row] >= 0))
            {
                var found = double.IsNaN(weights[row]) ? "is missing" : $"is {weights[row]}";
                throw new InputException(
                    $"the weight in column '{column}' {found}. A weight is a positive number, or 0 for a row that is not to count.",
                    Rows.Locate(row)
                );
            }
        }

        return weights.AsSpan().ContainsAnyExcept(0)
            ? weights
            : throw new InputException($"every weight in column '{column}' is 0.");
    }

    // Once a stage is drawn with replacement, its own variance holds that of all the later ones.
    private List<StatedStage> Stages()
    {
        List<StatedStage> stages = [];
        Labelling? above = null;
        while (
            stages.Count < survey.Stages
            && (stages.Count == 0 || stages[^1].Probabilities.AsSpan().ContainsAnyExcept(0))
        )
        {
            var depth = stages.Count;
            var strata = (survey.Strata?.ElementAtOrDefault(depth) ?? []).Aggregate(above, Within);
            above = survey.Clusters?.ElementAtOrDefault(depth) is { } clusters ? Within(strata, clusters) : null;
            stages.Add(
                Stage(strata ?? Labelling.Uniform(Rows.Count), above, survey.Population?.ElementAtOrDefault(depth))
            );
        }

        return stages;
    }

    private Labelling Within(Labelling? outer, string column)
    {
        var labels = Labelling.Of(Rows.Text(column));
        if (labels.Labels.ToList().FindIndex(label => Cells.IsMissing(label)) is >= 0 and var missing)
        {
            throw new InputException(
                $"this row has no label in column '{column}', which the design needs. Fill it in.",
                Rows.Locate(labels.Codes.IndexOf(missing))
            );
        }

        return outer?.Cross(labels) ?? labels;
    }

    private StatedStage Stage(Labelling strata, Labelling? clusters, string? population)
    {
        var unitOfRow = clusters?.Codes ?? [.. Enumerable.Range(0, Rows.Count)];
        var firstRows = new int[clusters?.Labels.Count ?? Rows.Count];
        for (var row = Rows.Count - 1; row >= 0; row--)
        {
            firstRows[unitOfRow[row]] = row;
        }

        var ofUnits = strata with { Codes = Array.ConvertAll(firstRows, row => strata.Codes[row]).Freeze() };
        var stage = new StatedStage(unitOfRow, ofUnits, new double[firstRows.Length].Freeze());
        return population is null ? stage : stage with { Probabilities = Fractions(population, stage, firstRows) };
    }

    // As in R, a column holds fractions if none of its numbers is above 1.
    private ImmutableArray<double> Fractions(string population, StatedStage stage, int[] firstRows)
    {
        var stated = PopulationOfRows(population);
        var areCounts = stated.Any(value => value > 1);
        var sizes = new int[stage.Strata.Labels.Count];
        var firstOfStrata = new int[sizes.Length];
        for (var unit = stage.Count - 1; unit >= 0; unit--)
        {
            sizes[stage.Strata.Codes[unit]]++;
            firstOfStrata[stage.Strata.Codes[unit]] = firstRows[unit];
        }

        for (var row = 0; row < stated.Length; row++)
        {
            var stratum = stage.Strata.Codes[stage.UnitOfRow[row]];
            var peer = areCounts ? firstOfStrata[stratum] : firstRows[stage.UnitOfRow[row]];
            if (stated[row] != stated[peer])
            {
                var rule = areCounts
                    ? "A count of the population is the same for all the rows of a stratum"
                    : "A sampling fraction is the same for all the rows of a cluster";
                throw new InputException(
                    $"'{population}' is {stated[row]} here and {stated[peer]} at {Rows.Locate(peer)}. {rule}: check it, and `strata` and `clusters`.",
                    Rows.Locate(row)
                );
            }

            if (stated[row] < (areCounts ? sizes[stratum] : 0))
            {
                var where = stage.Strata.Labels[stratum] == "" ? "" : $" in '{stage.Strata.Labels[stratum]}'";
                throw new InputException(
                    $"'{population}' gives a population of {stated[row]}{where}, but the sample has {sizes[stratum]} units or "
                        + "clusters there. It must be the number that they were drawn from, or the fraction drawn.",
                    Rows.Locate(row)
                );
            }
        }

        var fractions = new double[firstRows.Length];
        for (var unit = 0; unit < fractions.Length; unit++)
        {
            var given = stated[firstRows[unit]];
            fractions[unit] = areCounts ? sizes[stage.Strata.Codes[unit]] / given : given;
        }

        return fractions.Freeze();
    }

    private ImmutableArray<double> PopulationOfRows(string population)
    {
        if (!Rows.Has(population))
        {
            return Cells.TryNumber(population, out var number) && number > 0
                ? [.. Enumerable.Repeat(number, Rows.Count)]
                : throw new InputException(
                    $"the survey has no column '{population}'. {Spelling.Suggest(population, Rows.Columns)}"
                );
        }

        var values = Rows.NumbersOrMissing(population);
        return values.AsSpan().IndexOf(double.NaN) is >= 0 and var missing
            ? throw new InputException(
                $"this row has no value in column '{population}', which the design needs. Fill it in.",
                Rows.Locate(missing)
            )
            : values;
    }

    private void Describe(StatedDesign design, SuppliedReplicates? replicates, TaskResult result)
    {
        static string Several(int count, string one, string many) =>
            $"{Rounding.Count(count)} {(count == 1 ? one : many)}";
        var first = design.Stages[0];
        var clusters = survey.Clusters is { Count: > 0 } ? $" in {Several(first.Count, "cluster", "clusters")}" : "";
        var strata = first.Strata.Labels.Count > 1 ? $", from {Rounding.Count(first.Strata.Labels.Count)} strata" : "";
        var stages = design.Stages.Count > 1 ? $", drawn in {design.Stages.Count} stages" : "";
        var correction = (replicates, survey.Population) switch
        {
            ({ } supplied, _) => $"It came with {supplied.Columns.Count} replicate weights.",
            (_, null or []) => "No finite population correction was made.",
            _ => $"The finite population correction came from {string.Join(" and ", survey.Population)}.",
        };
        var text =
            $"The survey had {Several(Rows.Count, "unit", "units")}{clusters}{strata}{stages}, whose weights summed to "
            + $"{Rounding.Significant(Numerics.Vectors.Sum(design.Weights.AsSpan()), 7)}. {correction}";
        result.Blocks.Add(new TextBlock(text));
        result.MethodSentences.Add(text);
    }
}
