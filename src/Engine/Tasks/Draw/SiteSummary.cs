using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Puts into words what a draw did beyond its design: points in an extent, distances, enlargement, panels.</summary>
internal static class SiteSummary
{
    public static string Size(StudyRun run, Sample sample)
    {
        if (run.Frame.Measures is null)
        {
            return $"{Rounding.Count(sample.Count)} of {Rounding.Count(run.Frame.Count)} units";
        }

        var where = run.Source.Geography!.Extent == Extent.Area ? "in" : "along";
        return $"{Rounding.Count(sample.Count)} points {where} {Rounding.Significant(run.Frame.Size)} {Unit(run)}s";
    }

    public static void DescribeWeights(StudyRun run, DrawnSample drawn, TaskResult result)
    {
        var densities = drawn.Design.Sampler.ExpectedCounts()!.Value;
        var weights = drawn.Sample.Units.Select(unit => 1 / densities[unit]).DefaultIfEmpty().ToList();
        var (least, most) = (Rounding.Significant(weights.Min()), Rounding.Significant(weights.Max()));
        var range = least == most ? most : $"{least} to {most}";
        var quantity = run.Source.Geography!.Quantity;
        result.Blocks.Add(
            new TextBlock(
                $"Each point stands for {range} {Unit(run)}s, which is its weight. A total is the integral over the "
                    + $"{quantity}, so give measurements by the {Unit(run)}. A mean is the average over the {quantity}."
            )
        );
        run.Diagnostics.Record(quantity, run.Frame.Size);
        run.Diagnostics.Record("candidate_points", run.Frame.Count);
        if (densities.AsSpan().Contains(0))
        {
            var missed = run.Frame.Measures!.Value.Where((_, unit) => densities[unit] == 0).Sum();
            run.Diagnostics.Warn(
                $"{Percent(missed / run.Frame.Size)} of the {quantity} can never get a point, so a total leaves it out."
            );
        }
    }

    public static void DescribeSteps(StudyRun run, DrawSection section, DrawnSample drawn, TaskResult result)
    {
        var sampler = drawn.Design.Sampler;
        if (section.Extends is { } folder)
        {
            var kept = sampler.As<AmendedSampler>()!.Kept.Length;
            var sentence =
                $"It holds the {Rounding.Count(kept)} sites of the sample in {folder.Value}, and {Rounding.Count(drawn.Sample.Count - kept)} new ones.";
            result.Blocks.Add(
                new TextBlock($"{sentence} Together they are one sample, whose weights replace the earlier ones.")
            );
            result.MethodSentences.Add($"It enlarged an earlier sample of {Rounding.Count(kept)}.");
        }

        if (sampler.As<SpacedSampler>() is { } spaced)
        {
            DescribeSpacing(run, spaced, result);
        }

        if (section.Legacy is not null)
        {
            run.Diagnostics.Warn(
                "a legacy site is certain to be in the sample, so it stands for itself alone and the other sites carry "
                    + "the estimate. If Sampling drew these sites, `extends` makes far better use of them."
            );
        }

        if (section.Panels is not null && drawn.Sample.Column(PanelColumn.Name) is { } panels)
        {
            var sizes = Enumerable.Range(0, panels.Count).CountBy(row => panels[row]).ToDictionary();
            var listed = section.Panels.Value.Keys.Select(name =>
                $"{name} ({Rounding.Count(sizes.GetValueOrDefault(name))})"
            );
            result.Blocks.Add(
                new TextBlock(
                    $"Panels: {string.Join(", ", listed)}. Each is a sample of its own, with the weights in panel_weight."
                )
            );
        }
    }

    private static void DescribeSpacing(StudyRun run, SpacedSampler spaced, TaskResult result)
    {
        var correction = spaced.Correction;
        var sentence =
            $"the minimum distance of {spaced.Distance} replaces {Percent(correction.Replaced)} of the sites on average, and so "
            + $"multiplies the inclusion probabilities by {Rounding.Significant(correction.Least, 3)} to {Rounding.Significant(correction.Most, 3)}. "
            + $"The weights use the corrected ones, which are estimated from {Rounding.Count(correction.Draws)} simulated "
            + $"samples to within about {Percent(correction.Error)}.";
        run.Diagnostics.Warn(sentence);
        run.Diagnostics.Record("minimum_distance_draws", correction.Draws);
        run.Diagnostics.Record("minimum_distance_least_factor", correction.Least);
        run.Diagnostics.Record("minimum_distance_greatest_factor", correction.Most);
        result.Blocks.Add(
            new TextBlock(
                $"No two sites are nearer than the minimum distance of {spaced.Distance}, and the probabilities are corrected for that."
            )
        );
        result.MethodSentences.Add(
            $"Sites nearer than {spaced.Distance} to another were replaced, and the inclusion probabilities were estimated by simulation."
        );
    }

    private static string Percent(double share) => $"{Rounding.Significant(100 * share, 2)}%";

    private static string Unit(StudyRun run) => run.Source.Geography!.Extent == Extent.Area ? "square metre" : "metre";
}
