using ElaaLab.Estimation;
using ElaaLab.Simulation;

namespace ElaaLab.Studies.Design;

/// <summary>Everything that a trial needs at one of a study's values.</summary>
internal sealed record Setting(Scene Scene, ArrayGeometry Geometry, double[] Frequencies, int Snapshots)
{
    public bool AbsoluteDelays { get; init; }

    public EstimatorOptions Options { get; init; } = new();
}
