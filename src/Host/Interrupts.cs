using System.Runtime.InteropServices;

namespace Sampling.Host;

/// <summary>
/// Turns Ctrl-C or a request to terminate into a clean stop. A second one, or ten seconds without a stop, ends the
/// process.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _signals;

    public Interrupts() =>
        _signals = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _stop.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !_stop.IsCancellationRequested;
        _stop.Cancel();
        _ = Task.Delay(Patience).ContinueWith(_ => Environment.Exit(ExitCodes.Stopped), TaskScheduler.Default);
    }
}
