namespace ElaaLab.Plugins;

/// <summary>Measures a response per frequency: a VNA, an SDR, a simulation.</summary>
public interface IReceiver : IDevice
{
    /// <summary>The frequencies that it really measures, in Hz and rising.</summary>
    IReadOnlyList<double> Frequencies { get; }

    /// <summary>The names of the traces in each sweep. The first is the channel; all are kept as raw data.</summary>
    IReadOnlyList<string> Parameters => ["S21"];

    /// <summary>Takes a fresh sweep, begun after this call. Throws <see cref="DeviceException"/> if it did not.</summary>
    Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation);
}
