namespace Sampling.ModelBased;

/// <summary>
/// The work that a search may still do. It counts arithmetic steps, not time, so the result is the same on any machine.
/// </summary>
internal sealed class Budget(double steps, Watch watch)
{
    private readonly double _steps = steps;
    private double _left = steps;

    public Watch Watch => watch;

    public bool IsSpent => _left <= 0;

    public void Spend(double used)
    {
        _left -= used;
        watch.Report(1 - (_left / _steps));
    }
}
