using System.Numerics;

namespace ElaaLab.Plugins;

/// <summary>One measurement. A delay is exp(-j 2 pi f d / c).</summary>
/// <param name="Traces">A trace for each of the receiver's parameters, with a value for each frequency. The host copies them.</param>
public sealed record Sweep(params IReadOnlyList<Complex[]> Traces)
{
    /// <summary>Whether the receiver was overloaded or clipped. The sweep is kept, with a warning.</summary>
    public bool Overloaded { get; init; }
}
