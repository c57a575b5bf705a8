namespace Sampling.ModelBased;

/// <summary>
/// The work that a search may still do. It counts arithmetic steps, not time, so the result is the same on any machine.
/// </summary>
internal sealed class Budget(double steps, CancellationToken cancellation)
{
    private double _left = steps;

    public bool IsSpent => _left <= 0;

    public void Spend(double used)
    {
        cancellation.ThrowIfCancellationRequested();
        _left -= used;
    }
}
