using System.Text.Json.Nodes;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>The run folder that <c>draw.extends</c> names.</summary>
internal sealed class EarlierRun
{
    private readonly string _sample;

    /// <param name="run">The present run.</param>
    /// <param name="asTyped">The folder, relative to the config.</param>
    public EarlierRun(StudyRun run, string asTyped)
    {
        var folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(asTyped.Replace('\\', '/'), run.Study.Folder));
        _sample = Path.Combine(folder, SampleFile.Name);
        if (Manifest.Read(folder)[DrawTask.TaskName] is not { } record || !File.Exists(_sample))
        {
            throw new InputException(
                $"there is no drawn sample in '{FilePaths.Shown(folder)}'. `extends` names the output folder of an earlier "
                    + "run, relative to the config."
            );
        }

        if (run.Folder is { } own && FilePaths.Real(Path.Combine(own, SampleFile.Name)) == FilePaths.Real(_sample))
        {
            throw new InputException(
                "`extends` names the output folder of this run, whose earlier sample would be lost. Write elsewhere with --out."
            );
        }

        Record = record;
        List<string> changes = [.. RecordedDraw.ChangedFrame(run, record), .. ChangedLegacy(run)];
        if (changes.Count > 0)
        {
            throw new InputException(
                $"the earlier sample was drawn from another frame: {string.Join("; ", changes)}. It can be enlarged only "
                    + "within its own."
            );
        }
    }

    public TaskRecord Record { get; }

    /// <summary>Refuses a sample whose file states other probabilities than its design gives today.</summary>
    public static void RequireProbabilities(Sample sample, ImmutableArray<double> probabilities, Frame frame)
    {
        // A spreadsheet may have rounded them.
        var stated = sample.Column(SampleFile.Probability);
        foreach (var (row, unit) in sample.Units.Index())
        {
            var expected = probabilities[unit] / (frame.Measures?[unit] ?? 1);
            if (
                stated is not null
                && Cells.TryNumber(stated[row], out var value)
                && Math.Abs(value - expected) > 0.01 * expected
            )
            {
                throw new InputException(
                    $"the earlier sample gives unit '{frame.Id(unit)}' the inclusion probability {stated[row]}, but its design "
                        + $"gives {Rounding.Significant(expected)} on this frame. Use the frame's settings of that run."
                );
            }
        }
    }

    /// <param name="run">The present run, on the frame that the design draws from.</param>
    public Sample Read(StudyRun run)
    {
        run.Inputs.Add([_sample]);
        var file = run.Components.Table(_sample);
        var sample = SampleFile.Read(run, file);
        return RecordedDraw.IsAsDrawn(run, sample, Record)
            ? sample
            : throw new InputException("the sample's units have changed since the draw. Restore the file.", file.Name);
    }

    private IEnumerable<string> ChangedLegacy(StudyRun run)
    {
        var then = Record.Config[DrawTask.TaskName]?["legacy"];
        var now = run.Study[DrawTask.TaskName]!.Json["legacy"];
        var isSame =
            JsonNode.DeepEquals(then, now)
            && run.InputHashes(DrawTask.TaskName).Values.All(Record.Inputs.Values.Contains);
        return isSame || (then is null && now is null) ? [] : ["`draw.legacy` or its file has changed"];
    }
}
