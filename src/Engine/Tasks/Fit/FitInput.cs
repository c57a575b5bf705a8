using Sampling.Engine.Analysis.Fitting;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Fit;

/// <summary>Reads the data that a model is fitted to, from the frame or from a pilot's file.</summary>
internal static class FitInput
{
    public static FitData Read(FitSection section, ModelSection model, StudyRun run)
    {
        var variable = section.Variable.Value;
        var (frame, column) = Places.At(section.Variable.Place, () =>
            section.Data is null
                ? (run.Frame, run.Frame.NumbersOrMissing(variable))
                : PilotFile.Read(section.Data, variable, run)
        );
        ImmutableArray<int> known = [.. Enumerable.Range(0, frame.Count).Where(unit => !double.IsNaN(column[unit]))];
        double[] values = [.. known.Select(unit => column[unit])];
        if (values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]))
        {
            var lack = values.Length == 0 ? "no values" : "the same value for every unit";
            throw new InputException($"'{variable}' has {lack}, so there is nothing to fit.", section.Variable.Place);
        }

        var units = known.Length == frame.Count ? frame : frame.Subset(known);
        return new(WithoutScale(model).Build(units), values);
    }

    private static ModelSection WithoutScale(ModelSection model) =>
        model.Variance is { } given
            ? model with
            {
                Variance = given with { Value = given.Value with { Scale = 1 } },
            }
            : model;
}
