using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>One thing that a study can do: a section of the config and a command of the same name.</summary>
internal abstract class StudyTask
{
    public abstract string Name { get; }

    /// <summary>One line for <c>--help</c>.</summary>
    public abstract string Summary { get; }

    /// <summary>The title of the task's part of the report.</summary>
    public virtual string Heading => char.ToUpperInvariant(Name[0]) + Name[1..];

    /// <summary>
    /// Answers come in the report in this order, so that what a study found stands before the steps to it.
    /// </summary>
    public virtual int Prominence =>
        this switch
        {
            { ReplacesModel: true } => 2,
            { DependsOn: null } => 1,
            _ => 0,
        };

    public abstract Type SectionType { get; }

    /// <summary>An earlier task whose section this one uses, and whose new outputs make this one's obsolete.</summary>
    public virtual string? DependsOn => null;

    /// <summary>Whether the section brings what <see cref="DependsOn"/> would make, so that <c>run</c> skips that.</summary>
    public virtual bool StandsInForEarlier(Study study) => false;

    /// <summary>Whether it can work on a <c>survey</c>, which stands for the frame and for <see cref="DependsOn"/>.</summary>
    public virtual bool TakesSurvey => false;

    /// <summary>Whether the task replaces the model, through <see cref="TaskResult.Model"/>.</summary>
    public virtual bool ReplacesModel => false;

    /// <summary>Whether the task can work on an area or a length, which is no list of units.</summary>
    public virtual bool TakesExtent => DependsOn is not null;

    /// <summary>The run as this task would have left it, for a task that depends on it and runs without it.</summary>
    public virtual StudyRun Restore(StudyRun run) => run;

    /// <summary>The task's section, or null once its mistakes are with the binder.</summary>
    public virtual Bound? Bind(Binder binder, Node section) => binder.Bind(section, SectionType, Name);

    /// <summary>
    /// Why <c>verify</c> checks only the hashes of a recorded run of this task; null if it repeats it.
    /// </summary>
    public virtual string? WhyNotRepeated(TaskRecord record) => null;

    /// <summary>Finds what mistakes it can without the costly work, for <c>validate</c>.</summary>
    /// <returns>The run under which later tasks are checked.</returns>
    public abstract StudyRun Check(StudyRun run);

    public abstract void Run(StudyRun run, TaskResult result);
}

/// <typeparam name="TSection">
/// The record that the task's section binds to. Its XML docs are the user's manual.
/// </typeparam>
internal abstract class StudyTask<TSection> : StudyTask
    where TSection : class
{
    public sealed override Type SectionType => typeof(TSection);

    public override StudyRun Check(StudyRun run)
    {
        Check(run.Study.Get<TSection>()!, run);
        return run;
    }

    public sealed override void Run(StudyRun run, TaskResult result) => Run(run.Study.Get<TSection>()!, run, result);

    protected virtual void Check(TSection section, StudyRun run) { }

    protected abstract void Run(TSection section, StudyRun run, TaskResult result);
}
