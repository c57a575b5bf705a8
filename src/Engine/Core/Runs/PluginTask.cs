using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>A plugin's task. The plugin is loaded only when its section is bound or described.</summary>
/// <param name="registry">The components.</param>
/// <param name="plugin">The first plugin that declares the task.</param>
/// <param name="declared">What that plugin's metadata says of it.</param>
internal sealed class PluginTask(ComponentRegistry registry, Plugin plugin, DeclaredComponent declared) : StudyTask
{
    public override string Name => declared.Id;

    public override string Summary => XmlDocs.Summary(plugin.AssemblyPath, declared.TypeName);

    public override Type SectionType =>
        Candidates() is [{ Options: { } options }, ..] ? options.Type : Binder.NoOptions;

    private static ComponentKind Kind => ComponentKind.Of(typeof(ITask))!;

    /// <summary>Names a component to the user.</summary>
    public static ComponentName NameOf(object component) =>
        ComponentFactory.PartsOf(component) is { } parts
            ? new(parts[0].Id, Methods.Name(parts))
            : ComponentName.OfType(component);

    public override Bound? Bind(Binder binder, Node section)
    {
        // A section's key cannot name a plugin, as a component's id can.
        if (Candidates() is { Count: > 1 } rivals)
        {
            var plugins = Prose.List(rivals.Select(info => $"'{info.Plugin}'"));
            binder.Problems.Add(
                new(
                    $"the plugins {plugins} each have a task '{Name}'. Keep one, with `sampling plugin remove`.",
                    section.Place
                )
            );
            return null;
        }

        return binder.BindTask(section, Name);
    }

    public override StudyRun Check(StudyRun run)
    {
        Configured(run).Value.Check(Context(run));
        return run;
    }

    public override void Run(StudyRun run, TaskResult result)
    {
        var task = Configured(run);
        var output = task.Value.Run(Context(run));
        if (TaskOutputCheck.Flaw(output) is { } flaw)
        {
            throw task.Info.Blame($"gave an invalid output: {flaw}.");
        }

        result.Answer = output.Answer;
        result.Heading = output.Heading ?? Heading;
        result.Blocks.AddRange(output.Blocks);
        result.MethodSentences.AddRange(output.Methods);
        foreach (var (name, table) in output.Tables)
        {
            result.AddTable(name, table);
        }

        result.Files.AddRange(output.Files.Select(file => new OutputFile(file.Key, file.Value)));
    }

    private List<ComponentInfo> Candidates() => Precedence.OfUser.Among(registry.Namesakes(Kind, Name), Name);

    private Configured<ITask> Configured(StudyRun run) => (Configured<ITask>)run.Study[Name]!.Value;

    // A task that is repeated has only its own sections, so the record's config tells.
    private static bool FitsItsModel(Study study) =>
        study.Repeats is { } record
            ? study.Tasks.All.Any(task => task.ReplacesModel && record.Config.ContainsKey(task.Name))
            : study.ModelFitter is not null;

    private TaskContext Context(StudyRun run) =>
        new(run.Frame, run.Seed)
        {
            Model = run.Model,
            ModelIsFitted = FitsItsModel(run.Study),
            Diagnostics = run.Diagnostics,
            Threads = run.Options.Threads,
            Cancellation = run.Options.Cancellation,
            Progress = share => run.Options.OnProgress?.Invoke(Heading, share),
            NameOf = NameOf,
        };
}
