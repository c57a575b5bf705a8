using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;
using Sampling.Numerics.Neighbours;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Puts a drawn sample into words and figures.</summary>
internal static class DrawSummary
{
    public static void Describe(StudyRun run, DrawSection section, DrawnSample drawn, TaskResult result)
    {
        var (sampler, sample) = (drawn.Design.Sampler, drawn.Sample);
        var size = $"{Rounding.Count(sample.Count)} of {Rounding.Count(run.Frame.Count)} units";
        result.Answer =
            $"Drew {size} by {section.Design.Id}{(sampler.Traits.WithReplacement ? ", with replacement" : "")}, with the seed {run.Seed}.";
        result.MethodSentences.Add(
            $"A sample of {size} was selected by {Methods.Name(section.Design)}, with the seed {run.Seed}."
        );
        run.Diagnostics.Record("sample_size", sample.Count);
        if (sample.Count == 0)
        {
            run.Diagnostics.Warn("the sample is empty, as can happen when its size is random.");
        }

        if (sampler.As<IInclusionProbabilities>() is { } stated)
        {
            DescribeProbabilities(run, sampler, sample, stated, result);
        }
        else if (sampler.ExpectedCounts() is null)
        {
            result.Blocks.Add(
                new TextBlock(
                    "The sample is purposive: it has no inclusion probabilities or design weights, and estimates from it rest on the model."
                )
            );
        }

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

    private static void DescribeProbabilities(
        StudyRun run,
        ISampler sampler,
        Sample sample,
        IInclusionProbabilities stated,
        TaskResult result
    )
    {
        var probabilities = stated.InclusionProbabilities;
        var (least, most, sum) = (1.0, 0.0, 0.0);
        foreach (var probability in probabilities)
        {
            (least, most, sum) = (Math.Min(least, probability), Math.Max(most, probability), sum + probability);
        }

        var certain = probabilities.AsSpan().Count(1);
        result.Blocks.Add(
            new TextBlock(
                string.Concat(
                    least == most
                        ? $"Every unit has the inclusion probability {Rounding.Significant(most)}"
                        : $"Inclusion probabilities run from {Rounding.Significant(least)} to {Rounding.Significant(most)}",
                    certain > 0 && least < 1 ? $", with {Rounding.Count(certain)} certain" : "",
                    stated.AreExact ? "." : ", approximately.",
                    sampler.Traits is { FixedSize: null, WithReplacement: false }
                        ? $" The sample size is random, with mean {Rounding.Significant(sum)}."
                        : ""
                )
            )
        );
        if (least == 0)
        {
            run.Diagnostics.Warn(
                $"{Rounding.Count(probabilities.AsSpan().Count(0))} of the units can never be drawn, so a design-based estimate leaves them out."
            );
        }

        if (
            sample.Count > 0
            && (run.Frame.Coordinates is null ? sampler.As<ISpread>()?.Space : run.Frame.Space) is { } space
        )
        {
            var balance = new VoronoiBalance(space, sampler.ExpectedCounts()!.Value).Of(
                sample.Units.AsSpan(),
                run.Options.Threads
            );
            run.Diagnostics.Record("spatial_balance", balance);
            result.Blocks.Add(
                new TextBlock(
                    $"Spatial balance (Voronoi): {Rounding.Significant(balance, 3)}, where 0 is a perfectly even spread."
                )
            );
        }
    }
}
