namespace Sampling;

/// <summary>Something that a study can do. Its id is a section of the config and a command.</summary>
/// <remarks>
/// The section's keys are the component's options. A task neither prints nor writes: the host shows its output, and
/// commits its files with the manifest and the report. The same context must give the same output, since <c>verify</c>
/// repeats it.
/// </remarks>
[ComponentKind("task")]
public interface ITask
{
    /// <summary>Finds what mistakes it can without the costly work, for <c>validate</c>.</summary>
    /// <exception cref="InputException">The options do not suit the data.</exception>
    void Check(TaskContext context) { }

    /// <summary>Does the work.</summary>
    /// <exception cref="InputException">The options do not suit the data.</exception>
    TaskOutput Run(TaskContext context);
}
