namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// A shadow on much of the array can lead the line of sight to a wrong range, or to a blocker's edge. A taper and further paths then
/// make up the difference, and no single step leads out. So it is started afresh beside the paths that fit well.
/// </summary>
internal static class UserRestarts
{
    /// <summary>The line of sight is the earliest path with this share of the strongest one's amplitude.</summary>
    private const double Weakest = 0.2;

    /// <summary>A path fits badly if it meets this many times the usual clutter.</summary>
    private const double Strays = 4;

    /// <summary>It starts from so many other peaks of its matched filter too, down to this share of the power of its own.</summary>
    private const int Rivals = 2;
    private const double WeakestRival = 0.4;

    /// <summary>Paths within this many radians of it, at its delay, may be parts of it.</summary>
    private const double Near = 0.25;

    /// <summary>Rooms with no blockers and a new line of sight each, or none if the present one fits well.</summary>
    public static IEnumerable<RoomFit> Starts(RoomFit fit)
    {
        (Band band, RoomPath strongest) = (fit.Data.Band, fit.Paths[fit.Room.Strongest]);
        RoomPath first = fit.Paths.Where(path => path.Gain.Magnitude > Weakest * strongest.Gain.Magnitude).MinBy(Lag)!;
        int[] parts = [.. fit.Room.Indices.Where(l => band.Apart(first.Source.Length, fit.Paths[l].Source.Length) < band.Resolution
            && first.Source.Direction.DistanceTo(fit.Paths[l].Source.Direction) < Near)];
        if (parts is [var only] && FitsWell(fit, only))
        {
            return [];
        }

        int[] sound = [.. fit.Room.Indices.Except(parts).Where(l => FitsWell(fit, l))];
        RoomPath user = parts.Select(l => fit.Paths[l]).MaxBy(path => path.Gain.Magnitude)!;
        var rest = new Room([.. sound.Select(l => fit.Paths[l])], [], fit.Room.Ports);

        // The ports may have adapted to the wrong wave, so the other paths give them anew.
        rest = rest.Ports is not null && sound.Length >= PortFit.FewestPaths ? RoomRefiner.Settle(new(fit.Problem, rest)).Room : rest;
        RoomFit With(Source source)
        {
            Room room = rest with { Paths = [new(source, user.Gain, fit.Problem.Paths.Scattered.Clear), .. rest.Paths] };
            return MaskFit.Update(RoomRefiner.WithGainsFitted(new(fit.Problem, room)).WithNoiseLearnt());
        }

        RoomFit own = With(user.Source);
        IEnumerable<Source> others = Relocation.Rivals(own, 0, WeakestRival).Take(Rivals).Select(path => path.Source);
        return [own, .. others.Concat(AtTiedRange(own)).Select(With)];

        double Lag(RoomPath path) => band.Step > 0
            ? Math.IEEERemainder(path.Source.Length - strongest.Source.Length, 2 * Math.PI / band.Step.Value)
            : path.Source.Length;
    }

    private static bool FitsWell(RoomFit fit, int path) => fit.Paths[path].Taper.Length == 0 && !fit.Problem.IsMasked(fit.Paths[path])
        && LocalNoise.Clutter(fit, path) < Strays * fit.Problem.Dispersion;

    /// <summary>
    /// The first path's source at the range that its length gives, if the strongest other path is an image. It keeps its direction from
    /// the middle of the elements that see it.
    /// </summary>
    private static IEnumerable<Source> AtTiedRange(RoomFit fit)
    {
        (Observation data, RoomPath user) = (fit.Data, fit.Paths[0]);
        Point3 lit = ArrayFrame.Mean([.. data.Measured.Where(n => user.Mask.Visible[n] > 0).Select(n => data.Offsets[n])]);
        return from image in fit.Paths.Skip(1).OrderByDescending(path => path.Gain.Magnitude).Take(1)
               let range = image.Range - data.Band.Apart(image.Source.Length, user.Source.Length)
               where range > data.Aperture
               let position = lit + ((user.ApparentPosition - lit).Unit() * range)
               select new Source(data.Frame.Complete(position.Unit()), 1 / position.Length, user.Source.Length);
    }
}
