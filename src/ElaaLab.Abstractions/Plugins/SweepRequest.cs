namespace ElaaLab.Plugins;

/// <summary>Which sweep the host wants. An instrument just measures what is connected; a simulation or a replay needs to be told.</summary>
/// <param name="Point">The campaign's point, from 0.</param>
/// <param name="Snapshot">The snapshot, from 0.</param>
/// <param name="Element">The element that is selected.</param>
public sealed record SweepRequest(int Point, int Snapshot, ArrayElement Element)
{
    /// <summary>
    /// The sweep's place in its point's scan, from 0, which the channels of one trigger share. It is the same in a resumed run, so
    /// simulated drift follows it.
    /// </summary>
    public int Step { get; init; }

    /// <summary>The receiver's channel that the element is on, from 0. See <see cref="DevicePlan.Channels"/>.</summary>
    public int Channel { get; init; }

    /// <summary>Whether this is a visit to the drift reference, made just before <see cref="Step"/>.</summary>
    public bool IsReference { get; init; }

    /// <summary>What the operator was asked to connect for a calibration; null for the scene itself.</summary>
    public Connection? Connection { get; init; }
}
