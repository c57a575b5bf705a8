namespace Sampling.Engine.Core.Outputs;

/// <summary>A file that a task gives. <paramref name="Write"/> is called once, straight after the task.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    /// <summary>Whether a different file of this name is replaced only by force.</summary>
    public bool IsPrecious { get; init; }
}
