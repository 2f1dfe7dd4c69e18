using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>The order of a room's parameters: each path's own, then each blocker's, then the modes of the bend.</summary>
internal sealed class Unknowns
{
    /// <summary>A path's parameters. The first two are the relative change of its gain. Its taper's follow the angles.</summary>
    public const int Gain = 0, Length = 2, Curvature = 3, FirstAngle = 4;

    /// <summary>The first mode of a bend over the aperture squared, in 1 / m: a rail of 1.3 m sags by about 0.8 mm.</summary>
    private const double TypicalBend = 1.5e-4;

    private readonly RoomProblem problem;
    private readonly Room room;
    private readonly int[] firsts;

    public Unknowns(RoomProblem problem, Room room, Parts free)
    {
        (this.problem, this.room, Free, firsts) = (problem, room, free, new int[room.Paths.Length + 1]);
        foreach (int l in room.Indices)
        {
            firsts[l + 1] = firsts[l] + (free.HasFlag(Parts.Paths) ? FirstTaper + room.Paths[l].Taper.Length : 0);
        }

        FirstBend = OfBlocker(free.HasFlag(Parts.Blockers) ? room.Blockers.Length : 0);
        Count = FirstBend + (free.HasFlag(Parts.Bend) ? problem.BendModes.Length : 0);
    }

    public Parts Free { get; }

    public int Count { get; }

    public int FirstBend { get; }

    private int FirstTaper => FirstAngle + problem.Data.Frame.Angles;

    /// <summary>A source after a step in its path's parameters.</summary>
    public static Source Moved(Observation data, Source source, ReadOnlySpan<double> step)
    {
        Point3 direction = source.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            direction += data.Frame.Turn(source.Direction, angle) * step[FirstAngle + angle];
        }

        double curvature = Math.Clamp(source.Curvature + step[Curvature], -data.MostCurvature, data.MostCurvature);
        return new(data.Frame.Complete(direction), curvature, source.Length + step[Length]);
    }

    /// <summary>A source after a step in one of those parameters.</summary>
    public static Source Moved(Observation data, Source source, int parameter, double by)
    {
        Span<double> step = stackalloc double[FirstAngle + data.Frame.Angles];
        step[parameter] = by;
        return Moved(data, source, step);
    }

    /// <summary>The index of a path's first parameter.</summary>
    public int OfPath(int path) => firsts[path];

    /// <summary>The index of a blocker's first parameter.</summary>
    public int OfBlocker(int blocker) => firsts[^1] + (blocker * Blocker.Parameters);

    /// <summary>The derivatives of a path's field by all parameters that act on it, and their indices.</summary>
    public (Ray[][] Columns, int[] Indices) Derivatives(int path, PathField field) => (
        [
            .. Free.HasFlag(Parts.Paths) ? field.ByOwnParameters() : [],
            .. Free.HasFlag(Parts.Blockers) ? field.ByBlockers() : [],
            .. Free.HasFlag(Parts.Bend) ? field.ByBend() : [],
        ],
        [.. Enumerable.Range(firsts[path], firsts[path + 1] - firsts[path]), .. Enumerable.Range(firsts[^1], Count - firsts[^1])]);

    public RoomPath MovedPath(int index, ReadOnlySpan<double> step)
    {
        RoomPath path = room.Paths[index];
        double[] own = [.. step[firsts[index]..firsts[index + 1]]];
        return own.Length == 0 ? path : path with
        {
            Source = Moved(problem.Data, path.Source, own),
            Gain = path.Gain * new Complex(1 + own[Gain], own[Gain + 1]),
            Taper = [.. path.Taper.Select((size, i) => size + own[FirstTaper + i])],
        };
    }

    /// <summary>The paths and the blockers after a step.</summary>
    public Room Moved(double[] step) => room with
    {
        Paths = [.. room.Indices.Select(l => MovedPath(l, step))],
        Blockers = Free.HasFlag(Parts.Blockers)
            ? [.. room.Blockers.Select((blocker, b) => blocker.Moved(step.AsSpan(OfBlocker(b))))]
            : room.Blockers,
    };

    /// <summary>
    /// A prior so wide that it only keeps a parameter finite of which the data says nothing, as one tone does of a length.
    /// </summary>
    public double[] PriorPrecisions()
    {
        const double OfGain = 1e-2, OfLength = 1e-4, OfOthers = 1;
        double[] precisions = [.. Enumerable.Repeat(OfOthers, Count)];
        foreach (int first in firsts[..^1].Where(_ => Free.HasFlag(Parts.Paths)))
        {
            (precisions[first + Gain], precisions[first + Gain + 1], precisions[first + Length]) = (OfGain, OfGain, OfLength);
        }

        for (int p = FirstBend; p < Count; p++)
        {
            precisions[p] = Math.Pow(TypicalBend * problem.Data.Aperture * problem.Data.Aperture / (1 + p - FirstBend), -2);
        }

        return precisions;
    }
}
