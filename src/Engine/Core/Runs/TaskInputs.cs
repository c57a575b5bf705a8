namespace Sampling.Engine.Core.Runs;

/// <summary>The files that one task depends on, beyond those that its sections name.</summary>
/// <param name="log">The hashes of the whole run.</param>
/// <param name="frameFiles">The frame's file, and any that it reads beside it.</param>
internal sealed class TaskInputs(InputLog log, IReadOnlyList<string> frameFiles)
{
    private readonly List<string> _opened = [];

    public IReadOnlyList<string> FrameFiles => frameFiles;

    /// <summary>Notes files that the task has read.</summary>
    public void Add(IEnumerable<string> paths) => _opened.AddRange(paths);

    /// <summary>The hashes of the frame's files, the named ones, and those that the task has read.</summary>
    public Dictionary<string, string> Hashes(IEnumerable<string> named) =>
        log.Hashes([.. frameFiles, .. named, .. _opened]);

    public TaskInputs ForNextTask() => new(log, frameFiles);
}
