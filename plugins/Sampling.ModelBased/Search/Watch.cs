namespace Sampling.ModelBased;

/// <summary>Lets the user stop a search, and shows its progress once it has taken a while.</summary>
/// <param name="onProgress">Told the share that is done, or null.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Watch(Action<double>? onProgress, CancellationToken cancellation)
{
    private const int QuietMilliseconds = 1000;
    private readonly long _quietUntil = Environment.TickCount64 + QuietMilliseconds;

    public Watch(DesignContext context)
        : this(context.OnProgress, context.Cancellation) { }

    /// <summary>The watch of an inner search, whose own progress would mislead.</summary>
    public Watch Silent => new(null, cancellation);

    public void ThrowIfStopped() => cancellation.ThrowIfCancellationRequested();

    public void Report(double share)
    {
        ThrowIfStopped();
        if (onProgress is not null && Environment.TickCount64 >= _quietUntil)
        {
            onProgress(share);
        }
    }
}
