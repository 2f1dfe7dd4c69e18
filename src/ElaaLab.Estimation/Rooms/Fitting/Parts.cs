namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>The parts of a room that a fit may change.</summary>
[Flags]
internal enum Parts
{
    Paths = 1,
    Blockers = 2,
    Ports = 4,

    /// <summary>It is small enough to be linear, so it is in the posterior only, and never in the room.</summary>
    Bend = 8,
    Room = Paths | Blockers | Ports,
}
