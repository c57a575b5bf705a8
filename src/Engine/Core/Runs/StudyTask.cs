using Sampling.Engine.Tasks.Advise;
using Sampling.Engine.Tasks.Chart;
using Sampling.Engine.Tasks.Compare;
using Sampling.Engine.Tasks.Draw;
using Sampling.Engine.Tasks.Estimate;
using Sampling.Engine.Tasks.Fit;

namespace Sampling.Engine.Core.Runs;

/// <summary>One thing that a study can do: a section of the config and a command of the same name.</summary>
internal abstract class StudyTask
{
    /// <summary>The tasks, in the order in which a run takes them.</summary>
    public static IReadOnlyList<StudyTask> All { get; } =
    [new FitTask(), new AdviseTask(), new DrawTask(), new EstimateTask(), new CompareTask(), new ChartTask()];

    public abstract string Name { get; }

    /// <summary>One line for <c>--help</c>.</summary>
    public abstract string Summary { get; }

    /// <summary>The title of the task's part of the report.</summary>
    public virtual string Heading => char.ToUpperInvariant(Name[0]) + Name[1..];

    /// <summary>
    /// Answers come in the report in this order, so that what a study found stands before the steps to it.
    /// </summary>
    public virtual int Prominence =>
        ReplacesModel ? 2
        : DependsOn is null ? 1
        : 0;

    public abstract Type SectionType { get; }

    /// <summary>An earlier task whose section this one uses, and whose new outputs make this one's obsolete.</summary>
    public virtual string? DependsOn => null;

    /// <summary>Whether the task replaces the model, through <see cref="StudyRun.UseModel(string)"/>.</summary>
    public virtual bool ReplacesModel => false;

    /// <summary>Finds what mistakes it can without the costly work, for <c>validate</c>.</summary>
    public abstract void Check(StudyRun run);

    public abstract void Run(StudyRun run, TaskResult result);
}

/// <typeparam name="TSection">
/// The record that the task's section binds to. Its XML docs are the user's manual.
/// </typeparam>
internal abstract class StudyTask<TSection> : StudyTask
    where TSection : class
{
    public sealed override Type SectionType => typeof(TSection);

    public sealed override void Check(StudyRun run) => Check(run.Study.Get<TSection>()!, run);

    public sealed override void Run(StudyRun run, TaskResult result) => Run(run.Study.Get<TSection>()!, run, result);

    protected abstract void Check(TSection section, StudyRun run);

    protected abstract void Run(TSection section, StudyRun run, TaskResult result);
}
