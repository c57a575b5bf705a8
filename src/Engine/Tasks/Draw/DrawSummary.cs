using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Puts a drawn sample into words and figures.</summary>
internal static class DrawSummary
{
    public static void Describe(StudyRun run, DrawSection section, DrawnSample drawn, TaskResult result)
    {
        var sampler = drawn.Design.Sampler;
        var size = SiteSummary.Size(run, drawn.Sample);
        var replacement = sampler.Traits.WithReplacement ? ", with replacement" : "";
        result.Answer = $"Drew {size} by {section.Design.Id}{replacement}, with the seed {run.Seed}.";
        result.MethodSentences.Add(
            $"A sample of {size} was selected by {Methods.Name(section.Design)}, with the seed {run.Seed}."
        );
        run.Diagnostics.Record("sample_size", drawn.Sample.Count);
        if (drawn.Sample.Count == 0)
        {
            run.Diagnostics.Warn("the sample is empty, as can happen when its size is random.");
        }

        if (run.Frame.Measures is not null)
        {
            SiteSummary.DescribeWeights(run, drawn, result);
            DescribeBalance(run, drawn, result);
        }
        else if (sampler.As<IInclusionProbabilities>() is { } stated)
        {
            DescribeProbabilities(run, drawn, stated, result);
        }
        else if (sampler.ExpectedCounts() is null)
        {
            result.Blocks.Add(
                new TextBlock(
                    "The sample is purposive: it has no inclusion probabilities or design weights, and "
                        + "estimates from it rest on the model."
                )
            );
        }

        SiteSummary.DescribeSteps(run, section, drawn, result);
        if (sampler.As<IFindings>() is { } found)
        {
            result.Blocks.Add(new TextBlock(found.Findings));
        }

        if (section.Repeat is { } repeat)
        {
            result.Blocks.Add(new TextBlock($"It is the first of {Rounding.Count(repeat)} samples in samples.csv."));
        }

        result.Blocks.AddRange(SampleFigures.Of(run, drawn));
    }

    public static string Balance(double balance) =>
        $"Spatial balance (Voronoi): {Rounding.Significant(balance, 3)}, where 0 is a perfectly even spread.";

    private static void DescribeProbabilities(
        StudyRun run,
        DrawnSample drawn,
        IInclusionProbabilities stated,
        TaskResult result
    )
    {
        var summary = ProbabilitySummary.Of(stated.InclusionProbabilities);
        var sentence = Range(summary) + (stated.AreExact ? "." : ", approximately.");
        if (drawn.Design.Sampler.Traits is { FixedSize: null, WithReplacement: false })
        {
            sentence += $" The sample size is random, with mean {Rounding.Significant(summary.Sum)}.";
        }

        result.Blocks.Add(new TextBlock(sentence));
        if (summary.Impossible > 0)
        {
            run.Diagnostics.Warn(
                $"{Rounding.Count(summary.Impossible)} of the units can never be drawn, so a design-based "
                    + "estimate leaves them out."
            );
        }

        DescribeBalance(run, drawn, result);
    }

    private static void DescribeBalance(StudyRun run, DrawnSample drawn, TaskResult result)
    {
        if (ProbabilitySummary.SpatialBalance(run.Frame, drawn, run.Options.Threads) is { } balance)
        {
            run.Diagnostics.Record("spatial_balance", balance);
            result.Blocks.Add(new TextBlock(Balance(balance)));
        }
    }

    private static string Range(ProbabilitySummary summary)
    {
        if (summary.Least == summary.Most)
        {
            return $"Every unit has the inclusion probability {Rounding.Significant(summary.Most)}";
        }

        var range =
            $"Inclusion probabilities run from {Rounding.Significant(summary.Least)} to "
            + $"{Rounding.Significant(summary.Most)}";
        return summary.Certain > 0 ? $"{range}, with {Rounding.Count(summary.Certain)} certain" : range;
    }
}
