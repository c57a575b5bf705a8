using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Joins a drawn sample with what the field made of it.</summary>
internal static class DrawnFieldwork
{
    public static FieldSample Read(
        EstimateSection section,
        StudyRun run,
        DrawnSample drawn,
        UnusedUnits unused,
        TaskResult result
    )
    {
        var (sampler, sample) = (drawn.Design.Sampler, drawn.Sample);
        var reserves = new Reserves(section, run, drawn);
        var file = section.Observations is { } path
            ? new FieldFile(run, sample, reserves.Units, path) { HasRowsWithinUnits = section.Listed is not null }
            : null;
        Observations.ReadAhead(run.Source, file, section, []);
        if (file is not null && sample.Count > 0)
        {
            if (reserves.Enlarge(file, unused, result) is { } enlarged)
            {
                (sampler, sample) = (enlarged, enlarged.Sample);
            }

            var outside = file.Units.Where(unit => sample.Units.BinarySearch(unit) < 0).Except(reserves.Units);
            unused.Add(
                [.. file.Measured(outside, section).Select(run.Frame.Id)],
                "not in the sample",
                "Only units that the design drew have a weight. If the field used another sample, name it under `estimate.sample`."
            );
        }

        if (section.Listed is { } listed && sample.Count > 0)
        {
            return new ListedUnits(section, listed, run, file!).Within(sampler, sample, result);
        }

        var observations = new Observations(
            run.Source,
            sample.Units,
            file,
            file?.RowsOf(sample.Units),
            new(section.MissingCodes)
        );
        return new(run.Frame, sampler, sample, observations, [run.Source.Ids(sample.Units)])
        {
            DesignColumns = EstimationPlan.NumericColumns(drawn.Design.Design),
            HasNewWeights = sampler != drawn.Design.Sampler,
        };
    }
}
