namespace ElaaLab.Calibration;

/// <summary>Open devices and their operator, as a guided calibration needs them.</summary>
public interface IStandardsBench
{
    /// <summary>The array, the frequencies, the names of the traces in each sweep, and the devices.</summary>
    RecordingHeader Header { get; }

    /// <summary>The person who makes each connection.</summary>
    IOperator Person { get; }

    /// <summary>
    /// One or more wordings of everything that a measurement depends on. A step is stored under each, and found again under any.
    /// </summary>
    IReadOnlyList<string> Setups { get; }

    /// <summary>Selects the request's element and takes a sweep. A failure ends the calibration.</summary>
    Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation);
}
