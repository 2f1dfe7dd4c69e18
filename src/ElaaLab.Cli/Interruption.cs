using System.Runtime.InteropServices;

namespace ElaaLab.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and a closed terminal into cancellation, so that devices are left safe. A second signal ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Wrappers such as <c>dotnet run</c> and <c>timeout</c> pass one signal on twice, within moments.</summary>
    private const int EchoMilliseconds = 1000;

    private static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() =>
        registrations = [.. Signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref firstSignal, now, 0);
        context.Cancel = first == 0 || now - first < EchoMilliseconds;
        _ = source.CancelAsync();
        if (OperatingSystem.IsWindows() && context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
        {
            // When its console closes, Windows ends a process as soon as this returns, and after five seconds at the latest.
            Thread.Sleep(TimeSpan.FromSeconds(4.5));
        }
    }
}
