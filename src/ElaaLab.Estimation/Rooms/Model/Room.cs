namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>
/// The model of a room: y_nk = G_n sum_l g_l b_ln A_lnk h_lnk. The wave h, its gain g and its mask b are the paper's. A is the field
/// behind the blockers, which all paths share, and G the gain of a port.
/// </summary>
internal sealed record Room(RoomPath[] Paths, Blocker[] Blockers, PortErrors? Ports)
{
    public IEnumerable<int> Indices => Enumerable.Range(0, Paths.Length);

    /// <summary>The index of the path with the largest gain.</summary>
    public int Strongest => Indices.MaxBy(l => Paths[l].Gain.Power());

    public Room With(int index, RoomPath path) => this with { Paths = [.. Paths[..index], path, .. Paths[(index + 1)..]] };

    public Room With(int index, Blocker blocker) => this with { Blockers = [.. Blockers[..index], blocker, .. Blockers[(index + 1)..]] };

    public Room Without(int index) => this with { Paths = [.. Paths[..index], .. Paths[(index + 1)..]] };
}
