using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>What a task is given. Immutable: a task passes things to later ones through its result.</summary>
internal sealed record StudyRun
{
    public required Study Study { get; init; }

    public required StudyFrame Source { get; init; }

    public required long Seed { get; init; }

    public required RunOptions Options { get; init; }

    public required RunDiagnostics Diagnostics { get; init; }

    /// <summary>The files that the task depends on.</summary>
    public required TaskInputs Inputs { get; init; }

    /// <summary>The output folder, or null if nothing is to be written.</summary>
    public string? Folder { get; init; }

    /// <summary>What the output folder held before this run.</summary>
    public Manifest Earlier { get; init; } = new();

    /// <summary>The model in force: the best fit if there is one, else the config's, else null.</summary>
    public AssumedModel? Assumed { get; init; }

    /// <summary>The sample that an earlier task of this run drew, if any did.</summary>
    public DrawnSample? Drawn { get; init; }

    /// <summary>Whether the tasks are only being checked, for <c>validate</c>.</summary>
    public bool IsValidating { get; init; }

    public Frame Frame => Source.Frame;

    public ComponentRegistry Registry => Study.Tasks.Registry;

    public ComponentFactory Components => Study.Components;

    public Superpopulation? Model => Assumed?.Population;

    /// <summary>The model in force as a resolved <c>model</c> section.</summary>
    public JsonNode? ResolvedModel => Assumed?.Resolved;

    /// <summary>The run as the tasks after this result see it.</summary>
    public StudyRun After(TaskResult result) =>
        this with
        {
            Assumed = result.Model ?? Assumed,
            Source = result.Source ?? Source,
            Drawn = result.Drawn ?? Drawn,
        };

    /// <summary>What a design is prepared for, under the model in force.</summary>
    public DesignContext DesignContext(int? size) =>
        new(Frame, size)
        {
            Model = Model,
            Diagnostics = Diagnostics,
            Threads = Options.Threads,
            Cancellation = Options.Cancellation,
            OnProgress = Options.OnProgress is { } show ? share => show("Searching for the sample", share) : null,
            IsValidating = IsValidating,
        };

    /// <summary>A path of the config as a file in the output folder must write it.</summary>
    public string PathFromOutput(string asTyped)
    {
        if (Path.IsPathRooted(asTyped))
        {
            return asTyped;
        }

        var configFolder = Study.Repeats?.Folder ?? FilePaths.Portable(Folder ?? Study.Folder, Study.Folder);
        return $"{configFolder}/{asTyped}";
    }

    /// <summary>Opens a file that a section names.</summary>
    public ITable Open(TableSection file)
    {
        var table = file.Open(Diagnostics);
        Inputs.Add(table.Companions);
        return table;
    }

    /// <summary>The hashes of the frame's files and of the files that the given sections name.</summary>
    public Dictionary<string, string> InputHashes(params string?[] sections)
    {
        var named = sections.OfType<string>().SelectMany(key => Study[key]?.Uses.Inputs ?? []);
        return Inputs.Hashes(named.Select(input => input.FullPath));
    }
}
