namespace ElaaLab.Reports.Plans;

/// <summary>One blocker through the snapshots in which it was placed, which count from 0.</summary>
internal sealed record BlockerTrack(IReadOnlyList<(int Snapshot, BlockerEstimate Blocker)> Steps)
{
    /// <summary>A track ends when its blocker has not been placed in this many snapshots running.</summary>
    private const int LongestGap = 3;

    /// <summary>
    /// An estimate does not say which blocker is which, so the nearest in successive snapshots are joined. Those that stand still are
    /// left out.
    /// </summary>
    public static BlockerTrack[] Of(ChannelEstimate estimate)
    {
        List<List<(int Snapshot, BlockerEstimate Blocker)>> tracks = [];
        foreach (var (now, snapshot) in estimate.Snapshots.Index())
        {
            List<BlockerEstimate> free = [.. snapshot.Blockers.Where(blocker =>
                !estimate.Blockers.Any(still => still.Position.DistanceTo(blocker.Position) < still.Width / 4))];
            var pairs = from track in tracks
                        where now - track[^1].Snapshot <= LongestGap
                        from blocker in free
                        orderby blocker.Position.DistanceTo(track[^1].Blocker.Position)
                        select (track, blocker);
            foreach (var (track, blocker) in pairs.ToList())
            {
                if (track[^1].Snapshot < now && free.Remove(blocker))
                {
                    track.Add((now, blocker));
                }
            }

            tracks.AddRange(free.Select(blocker => new List<(int, BlockerEstimate)> { (now, blocker) }));
        }

        return [.. tracks.Select(track => new BlockerTrack(track))];
    }
}
