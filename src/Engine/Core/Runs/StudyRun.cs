using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>What the tasks of one run share.</summary>
internal sealed class StudyRun
{
    private Lazy<Superpopulation?> _model = new(() => null);

    public required Study Study { get; init; }

    public required StudyFrame Source { get; init; }

    public required long Seed { get; init; }

    public required RunOptions Options { get; init; }

    public required ComponentRegistry Registry { get; init; }

    public required RunDiagnostics Diagnostics { get; init; }

    public required InputLog Inputs { get; init; }

    /// <summary>The frame's file, and any that it reads beside it.</summary>
    public required IReadOnlyList<string> FrameFiles { get; init; }

    /// <summary>The output folder, or null if nothing is to be written.</summary>
    public string? Folder { get; init; }

    /// <summary>What the output folder held before this run.</summary>
    public Manifest Earlier { get; init; } = new();

    public Frame Frame => Source.Frame;

    public ComponentFactory Components => Registry.Builder;

    /// <summary>The model in force: the best fit if there is one, else the config's, else null.</summary>
    public Superpopulation? Model => _model.Value;

    /// <summary>That model as a resolved <c>model</c> section.</summary>
    public JsonNode? ResolvedModel { get; private set; }

    /// <summary>The sample that this run drew, if it has drawn one.</summary>
    public DrawnSample? Drawn { get; set; }

    /// <summary>Files that the current task reads beyond those that its section names.</summary>
    public List<string> ExtraInputs { get; } = [];

    /// <summary>What a design is prepared for, under the model in force.</summary>
    public DesignContext DesignContext(int? size) =>
        new(Frame, size)
        {
            Model = Model,
            Diagnostics = Diagnostics,
            Threads = Options.Threads,
            Cancellation = Options.Cancellation,
        };

    /// <summary>A path of the config as a file in the output folder must write it.</summary>
    public string PathFromOutput(string asTyped) =>
        Path.IsPathRooted(asTyped)
            ? asTyped
            : $"{Options.RecordedFolder ?? FilePaths.Portable(Folder ?? Study.Folder, Study.Folder)}/{asTyped}";

    /// <summary>Opens a file that a section names.</summary>
    public ITable Open(TableSection file)
    {
        var table = file.Open(Diagnostics);
        ExtraInputs.AddRange(table.Companions);
        return table;
    }

    /// <summary>Makes the body of a <c>model</c> section, in YAML or JSON, the model of later tasks.</summary>
    public void UseModel(string yaml) => UseModel(YamlReader.Parse(yaml, _ => "the fitted model"));

    public void UseModel(Node node)
    {
        var binder = new Binder(Registry, Study.Folder);
        var bound = binder.Bind(node, typeof(ModelSection), "model") ?? throw new InputException(binder.Problems);
        UseModel((ModelSection)bound.Value!, bound.Json!);
    }

    public void UseModel(ModelSection section, JsonNode resolved) =>
        (_model, ResolvedModel) = (new(() => section.Build(Frame)), resolved);

    /// <summary>Binds JSON that the program wrote, such as a recorded section.</summary>
    public T Bind<T>(JsonNode? json) =>
        new Binder(Registry, Study.Folder).Require<T>(Node.From(json, Manifest.FileName));

    /// <summary>The hashes of the frame's files and of the files that the given sections name.</summary>
    public Dictionary<string, string> InputHashes(params string?[] sections) =>
        Inputs.Hashes([
            .. FrameFiles,
            .. sections
                .OfType<string>()
                .SelectMany(key => Study[key]?.Uses.Inputs ?? [])
                .Select(input => input.FullPath),
            .. ExtraInputs,
        ]);
}
