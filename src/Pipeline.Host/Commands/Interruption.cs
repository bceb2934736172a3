using System.Runtime.InteropServices;

namespace Tailspan.Host.Commands;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a cancellation; a second ends the process at once. The command-line library's own
/// handler starts only when a command first awaits, which a run busy computing may never do.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !source.IsCancellationRequested;
        _ = source.CancelAsync();
    }
}
