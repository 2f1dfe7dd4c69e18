using System.Numerics;

namespace ElaaLab.Priors.Patterns;

/// <summary>
/// A recording in which blockers move. Each path in each snapshot gives a pattern. All those of one passage of a blocker are one scene,
/// since successive snapshots, and the paths behind one person, show the same person.
/// </summary>
internal sealed class TrackedWalk(UnlabelledRecording recording) : IPatternSource
{
    /// <summary>A path that is clear for fewer snapshots running than this is taken to be still behind the same blocker.</summary>
    private const int ShortestPause = 3;

    public string Name => recording.Name;

    public double? Spacing => recording.Spacing;

    /// <summary>Tracked shadows come from the blockers' geometry and hardly depend on the prior, so one round is enough.</summary>
    public bool UsesEstimator => false;

    /// <summary>The patterns of a tracked estimate. A sweep that was not measured tells nothing.</summary>
    public static Pattern[] PatternsOf(ChannelData channel, ChannelEstimate estimate)
    {
        int[] passages = Passages(estimate);
        return [.. estimate.Snapshots.SelectMany((snapshot, t) =>
        {
            bool[] measured =
                [.. Enumerable.Range(0, channel.Geometry.Count).Select(n => channel.Sweep(t, n).ToArray().Any(Complex.IsFinite))];
            return estimate.Paths.Zip(snapshot.Visibility, (path, visibility) =>
                new MaskPattern(channel.Geometry.Neighbours, [.. visibility.Select((p, n) => measured[n] ? p >= 0.5 : (bool?)null)])
                {
                    Scene = passages[t],
                    LineOfSight = path.LineOfSight,
                });
        })];
    }

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation)
    {
        ChannelData channel = recording.ReadChannel();
        if (channel.Snapshots < 2)
        {
            throw new InputException($"{Name} has one snapshot, and a walk needs several. Leave out --track, or record more snapshots.");
        }

        ChannelEstimate estimate = recording.Estimate(new() { Prior = prior, Track = true }, cancellation);
        return (PatternsOf(channel, estimate), estimate.Paths.Count == 0 ? ["no path stands out from the noise."] : estimate.Warnings);
    }

    /// <summary>
    /// The passage that each snapshot belongs to. One person crosses several paths in turn, so only one path is watched: the strongest
    /// that is ever shadowed. Between two of its shadows, a passage ends where the fewest paths are shadowed.
    /// </summary>
    private static int[] Passages(ChannelEstimate estimate)
    {
        IEnumerable<int> times = Enumerable.Range(0, estimate.Snapshots.Count);
        bool[][] hit = [.. estimate.Snapshots.Select(snapshot => snapshot.Visibility.Select(path => path.Any(p => p < 0.5)).ToArray())];
        int[] shadowed = Enumerable.Range(0, estimate.Paths.Count).Select(path => times.Where(t => hit[t][path]).ToArray())
            .FirstOrDefault(some => some.Length > 0, []);
        int[] ends = [.. shadowed.Zip(shadowed.Skip(1)).Where(pair => pair.Second - pair.First > ShortestPause)
            .Select(pair => Enumerable.Range(pair.First + 1, pair.Second - pair.First - 1).MinBy(t => hit[t].Count(path => path)))];
        return [.. times.Select(t => ends.Count(end => end < t))];
    }
}
