using ElaaLab.Plugins;

namespace ElaaLab.Calibration;

/// <summary>A campaign's open devices and their operator, as a guided calibration needs them.</summary>
internal interface IStandardsBench : IOperator
{
    ArrayGeometry Array { get; }

    IReadOnlyList<double> Frequencies { get; }

    /// <summary>The names of the traces in each sweep. The first is the channel.</summary>
    IReadOnlyList<string> Parameters { get; }

    /// <summary>Selects the element and takes a sweep.</summary>
    Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation);
}
