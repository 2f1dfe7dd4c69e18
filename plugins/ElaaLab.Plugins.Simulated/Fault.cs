namespace ElaaLab.Plugins.Simulated;

/// <summary>A fault to inject. By default it strikes every sweep; each further key narrows that down.</summary>
internal sealed record Fault
{
    public required FaultKind Kind { get; init; }

    public IReadOnlyList<ElementRange> Elements { get; init; } = [];

    /// <summary>The chance that it strikes a sweep.</summary>
    [Range(0.0, 1.0)]
    public double Rate { get; init; } = 1;

    /// <summary>How many sweeps pass unharmed each time that the device is opened.</summary>
    [Range(0, int.MaxValue)]
    public int After { get; init; }

    /// <summary>How far a drop lowers the signal, or how far noise rises above it.</summary>
    [Unit("dB"), Range(0.0, 200.0)]
    public double By { get; init; } = 30;
}

internal enum FaultKind
{
    /// <summary>The port gives zeros.</summary>
    Dead,

    /// <summary>The receiver gives its last sweep again.</summary>
    Stuck,

    /// <summary>A loose cable.</summary>
    Drop,

    /// <summary>Interference.</summary>
    Noise,

    /// <summary>The receiver clips, and says so.</summary>
    Overload,

    /// <summary>A transient fault, which the host cures by reconnecting.</summary>
    Timeout,

    /// <summary>A lasting fault, which ends the run.</summary>
    Failure,
}
