using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reads a last stage from the field, such as the households that were listed and drawn in each village.</summary>
internal sealed class ListedUnits(EstimateSection section, ListedSection listed, StudyRun run, FieldFile file)
{
    /// <summary>The sample of the listed units within a sample of the frame's.</summary>
    public FieldSample Within(ISampler sampler, Sample sample, TaskResult result)
    {
        if (sampler.ExpectedCounts() is null || run.Frame.Measures is not null)
        {
            throw new InputException("`listed` needs a sample that was drawn with probabilities from a list of units.");
        }

        var listings = sample.Units.Distinct().ToDictionary(unit => unit, Listing);
        if (listings.Keys.Where(unit => listings[unit] is null).ToList() is [_, ..] silent)
        {
            var smaller = Without(silent, sampler, sample, result);
            (sampler, sample) = (smaller, smaller.Sample);
        }

        var counts = sampler.ExpectedCounts()!.Value;
        var earlier = DrawnStages.Of(sampler, sample, run.Frame);
        List<Listing> inOrder = [.. sample.Units.Select(unit => listings[unit]!)];
        var (weights, stages) = ListedStage.Add(earlier, [.. sample.Units.Select(unit => 1 / counts[unit])], inOrder);
        var design = new StatedDesign(
            weights,
            stages,
            ResizedDesign.VarianceFor(run.Frame, sampler, sample, earlier),
            run.Components
        );

        ImmutableArray<int> units = [.. sample.Units.SelectMany(unit => file.AllRowsOf(unit).Select(_ => unit))];
        var observations = new Observations(
            run.Source,
            units,
            file,
            [.. sample.Units.SelectMany(file.AllRowsOf)],
            new(section.MissingCodes)
        );
        result.MethodSentences.Add(
            $"Within the {Rounding.Count(sample.Count)} drawn units, {Rounding.Count(units.Length)} were drawn in the field "
                + $"from the {Rounding.Count((long)inOrder.Sum(listing => listing.Listed))} listed there, which was taken as simple random sampling."
        );
        return new(
            observations.AsFrame,
            design,
            design.Sample,
            observations,
            [run.Source.Ids(units), OwnIds(observations, units)]
        )
        {
            HasFrame = false,
            HasNewWeights = true,
            EmptyRows = [.. Enumerable.Range(0, units.Length).Where(row => listings[units[row]]!.Listed == 0)],
        };
    }

    private OutputColumn OwnIds(Observations observations, ImmutableArray<int> units)
    {
        if (listed.Id is { } name)
        {
            var ids = observations.Measured(name).Text;
            return OutputColumn.Text(name, units.Length, row => ids[row].ToString());
        }

        return OutputColumn.Numbers("listed_row", units.Length, row =>
            row - units.AsSpan(0, row).LastIndexOfAnyExcept(units[row])
        );
    }

    // Null for a unit in which nobody listed.
    private Listing? Listing(int unit)
    {
        int[] rows = [.. file.AllRowsOf(unit)];
        var id = run.Frame.Id(unit);
        if (rows.Length == 0)
        {
            return null;
        }

        var column = file.Column(listed.Count, rows);
        var counts = column.Numbers(_ => true);
        var stated = Array.FindIndex(counts, count => !double.IsNaN(count));
        if (stated < 0)
        {
            var status =
                section.Status is { } given && rows.Length == 1
                    ? given.Of(file.Column(given.Column, rows).Text[0].ToString())
                    : null;
            return status switch
            {
                Disposition.Ineligible => new(id, 0, 1),
                Disposition.NonResponse or Disposition.Unknown => null,
                _ => throw new InputException(
                    $"column '{listed.Count}' does not say how many were listed in '{id}'.",
                    column.Locate(0)
                ),
            };
        }

        var count = counts[stated];
        if (Array.FindIndex(counts, other => other != count && !double.IsNaN(other)) is >= 0 and var differing)
        {
            throw new InputException(
                $"'{listed.Count}' is {counts[differing]} here and {count} at {column.Locate(stated)}, both for '{id}'. It is "
                    + "the number listed in the whole unit, so its rows must agree.",
                column.Locate(differing)
            );
        }

        if (!double.IsInteger(count) || (count < rows.Length && (count, rows.Length) != (0, 1)))
        {
            throw new InputException(
                $"'{id}' has {rows.Length} rows, but '{listed.Count}' says that {count} were listed there. Correct one.",
                column.Locate(stated)
            );
        }

        RefuseRepeats(id, rows);
        return new(id, count, rows.Length);
    }

    private void RefuseRepeats(string unit, int[] rows)
    {
        HashSet<string> seen = [];
        var ids = listed.Id is null ? null : file.Column(listed.Id, rows);
        for (var row = 0; row < rows.Length && ids is not null; row++)
        {
            if (!seen.Add(ids.Text[row].ToString()))
            {
                throw new InputException(
                    $"'{unit}' has {listed.Id} '{ids.Text[row]}' twice. Keep one.",
                    ids.Locate(row)
                );
            }
        }
    }

    // Nothing is known of such a unit's size, so the others of its stratum stand in for it as a smaller sample.
    private ResizedDesign Without(List<int> silent, ISampler sampler, Sample sample, TaskResult result)
    {
        var named = NamedUnits.Of(silent, run.Frame.Id);
        if (!section.AllowsMissingValues && silent.Exists(unit => !file.AllRowsOf(unit).Any()))
        {
            throw new InputException(
                $"there is no row for the sampled {named}.{file.LikelyMatches} Give a unit in which nothing was listed a row "
                    + $"with 0 under '{listed.Count}'. For one that was not visited, use `missing: reweight`.",
                file.Name
            );
        }

        var primaryOf = FirstStage.PrimaryUnitsOf(sampler);
        List<int> kept = [.. sample.Units.Except(silent)];
        var groups = kept.Where(unit => !primaryOf(unit).IsCertain)
            .Select(unit => ResizedDesign.GroupOf(primaryOf(unit)))
            .ToHashSet();
        bool HasNoStandIn(int unit) =>
            sampler.Traits.WithReplacement
            || primaryOf(unit).IsCertain
            || !groups.Contains(ResizedDesign.GroupOf(primaryOf(unit)));
        if (silent.FindAll(HasNoStandIn) is [var first, ..])
        {
            throw new InputException(
                $"nothing was listed in '{run.Frame.Id(first)}', and no other unit can stand in for it: it was certain, or "
                    + "alone in its stratum, or drawn with replacement. Obtain or impute its rows.",
                file.Name
            );
        }

        var text = $"no listing was made in the {named}, so the other drawn units of each stratum took over the weight";
        run.Diagnostics.Warn($"non-response: {text}.");
        result.MethodSentences.Add($"In the field, {text}.");
        return ResizedDesign.Of(run.Frame, sampler, sample, kept, run.Components);
    }
}
