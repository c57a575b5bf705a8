using System.Globalization;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The reserve units of a draw, of which those that the field visited join the sample.</summary>
internal sealed class Reserves(EstimateSection section, StudyRun run, DrawnSample drawn)
{
    private const string FileName = "reserve.csv";

    /// <summary>The reserve units, in their order of use within each stratum.</summary>
    public ImmutableArray<int> Units { get; } = Find(section, run, drawn.Sample);

    /// <summary>The design with the visited reserve units; null if there are none, or they cannot count.</summary>
    public ResizedDesign? Enlarge(FieldFile file, UnusedUnits unused, TaskResult result)
    {
        var sampler = drawn.Design.Sampler;
        var measured = file.Measured(Units, section);
        if (
            section.Reserves == ReserveRule.Ignore
            || sampler.Traits.WithReplacement
            || sampler.ExpectedCounts() is null
        )
        {
            var remedy =
                section.Reserves == ReserveRule.Ignore
                    ? "`reserves: use` takes them in."
                    : "Only a design with probabilities and without replacement can take them in.";
            unused.Add([.. measured.Select(run.Frame.Id)], "of the reserve", remedy);
            return null;
        }

        HashSet<int> visited = [.. measured, .. file.WithStatus(Units, section)];
        if (visited.Count == 0)
        {
            return null;
        }

        WarnOfSkipped(visited);
        List<int> used = [.. Units.Where(visited.Contains)];
        var within = sampler.As<IStrata>() is null ? "" : " within their strata";
        var text =
            $"{Rounding.Count(used.Count)} of the {Rounding.Count(Units.Length)} reserve units joined the sample, and the "
            + $"probabilities were raised in proportion{within}";
        result.Blocks.Add(new TextBlock($"{text}: the {NamedUnits.Of(used, run.Frame.Id)}."));
        result.MethodSentences.Add($"{text}.");
        run.Diagnostics.Record("reserves_used", used.Count);
        var planned = new Sample(drawn.Sample.Units.AsSpan()) { Reserve = Units };
        return ResizedDesign.Of(run.Frame, sampler, planned, planned.Units.Concat(used), run.Components);
    }

    private static ImmutableArray<int> Find(EstimateSection section, StudyRun run, Sample sample)
    {
        var path = Path.Combine(run.Folder ?? "", FileName);
        var isRecorded = run.Earlier[DrawTask.TaskName]?.Outputs.ContainsKey(FileName) == true && File.Exists(path);
        if (run.Drawn is not null || !isRecorded || section is not { Sample: null, Observations: not null })
        {
            return sample.Reserve;
        }

        var listed = SampleFile.Read(run, run.Components.Table(path));
        var order = listed.Column("reserve_order");
        int Place(int row) =>
            int.TryParse(order?[row], CultureInfo.InvariantCulture, out var place) ? place : int.MaxValue;
        return
        [
            .. Enumerable
                .Range(0, listed.Count)
                .OrderBy(Place)
                .Select(row => listed.Units[row])
                .Distinct()
                .Except(sample.Units),
        ];
    }

    private void WarnOfSkipped(HashSet<int> visited)
    {
        var primaryOf = FirstStage.PrimaryUnitsOf(drawn.Design.Sampler);
        List<int> skipped =
        [
            .. Units
                .GroupBy(unit => ResizedDesign.GroupOf(primaryOf(unit)))
                .SelectMany(inOrder => inOrder.Take(inOrder.ToList().FindLastIndex(visited.Contains)))
                .Where(unit => !visited.Contains(unit)),
        ];
        if (skipped.Count > 0)
        {
            run.Diagnostics.Warn(
                $"the reserve was used out of order: the {NamedUnits.Of(skipped, run.Frame.Id)} came before one that was "
                    + "visited, and has no value or status. Choosing among reserves can bias the estimates. If one was "
                    + "tried, record what became of it under `status`."
            );
        }
    }
}
