using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>The sweeps that a room must explain, and what the array's shape lets it tell.</summary>
internal sealed record RoomProblem
{
    /// <summary>The highest degree of a taper on a curve and on a mesh, and of a rail's bend.</summary>
    private const int CurveDegree = 4, MeshDegree = 2, BendDegree = 4;

    /// <summary>The sine of 10 degrees. A line that is tilted less is level.</summary>
    private const double Level = 0.17;

    /// <summary>A band that resolves this many metres or fewer tells an image in the floor from the user.</summary>
    private const double ResolvesFloor = 0.6;

    /// <summary>Such an image is looked for at so few places that it costs this many nats more than the margin of detection.</summary>
    private const double FloorCost = 2;

    /// <summary>Beyond a resolution of so many metres, a detour of 1 m round a blocker turns the band's edges by under 0.1 rad.</summary>
    private const double ResolvesDetour = 30;

    public RoomProblem(Problem paths)
    {
        (Paths, Sweeps, Holes, Dispersion) = (paths, paths.Data.Means.Samples, paths.Data.Means.Holes, paths.Oversampling);
        Present = Data.Present;
        ArrayFrame frame = Data.Frame;
        IsLevelLine = frame.Rank == 1 && Math.Abs(frame.Axes[0].Z) < Level && Math.Abs(frame.Axes[2].Z) < Level;
        var modes = new Polynomials(Data.Coordinates, frame.Rank == 1 ? CurveDegree : MeshDegree);
        TaperModes = [.. modes.Values.Skip(1).Select(mode => RealVector.Of(mode) * Math.Sqrt(Data.Elements))];
        BendModes = frame.Rank == 1 ? [.. TaperModes.Take(BendDegree).Skip(1)] : [];
    }

    /// <summary>The problem as the search for paths has it, with its priors and penalties.</summary>
    public Problem Paths { get; }

    /// <summary>The data over <see cref="Response"/>.</summary>
    public SweepMatrix Sweeps { get; init; }

    /// <summary>The samples that are missing at measured elements.</summary>
    public List<(int Element, int Tone)> Holes { get; init; }

    /// <summary>1 for the elements that have data in <see cref="Sweeps"/>, else 0.</summary>
    public RealVector Present { get; init; }

    /// <summary>The response over frequency that all paths share.</summary>
    public Spectrum Response { get; private init; } = Spectrum.Flat;

    /// <summary>
    /// How much more a part of the room gains by chance than independent elements would let it, as in a quasi-likelihood. It multiplies
    /// every penalty. Close elements raise it, and so does diffuse multipath that comes in clusters.
    /// </summary>
    public double Dispersion { get; init; }

    /// <summary>The log-likelihood that a path or a blocker must gain.</summary>
    public double Threshold => Dispersion * Paths.PathCost;

    /// <summary>The blockers known so far whose shadows were filled in, or null if the data is as it was measured.</summary>
    public Blocker[]? FilledShadows { get; init; }

    /// <summary>The parts that refinement may change.</summary>
    public Parts Free { get; init; } = Parts.Room;

    public Observation Data => Paths.Data;

    public Workers Workers => Paths.Workers;

    /// <summary>
    /// Whether the array is a level line that faces sideways, and so cannot tell an image in the floor from a farther one.
    /// </summary>
    public bool IsLevelLine { get; }

    /// <summary>Whether its band does not tell them apart either.</summary>
    public bool BlendsFloor => IsLevelLine && Data.Band.Resolution > ResolvesFloor;

    /// <summary>Whether the waves round a blocker need delays of their own.</summary>
    public bool ResolvesEdges => Data.Band.Resolution < ResolvesDetour;

    /// <summary>Orthogonal polynomials over the array from degree 1 on, each with a root mean square of 1.</summary>
    public RealVector[] TaperModes { get; }

    /// <summary>Those from degree 2 on if the array is a line, and otherwise none.</summary>
    public RealVector[] BendModes { get; }

    /// <summary>A mask's Ising energy, and a margin for having one at all.</summary>
    public static double MaskCost(Shadow mask) => mask.Cost + Problem.DetectionMargin;

    /// <summary>What the parts of a room cost in nats, apart from the likelihood. A blocker is searched for as widely as a path.</summary>
    public double Penalty(Room room) => (room.Ports?.Cost ?? 0) + (room.Blockers.Length * Threshold) + room.Indices.Sum(l =>
        PathCost(room, l)
            + (Dispersion * (Paths.TaperCost(room.Paths[l].Taper.Length) + (IsMasked(room.Paths[l]) ? MaskCost(room.Paths[l].Mask) : 0))));

    /// <summary>
    /// The log-likelihood that a path must gain. It is less for one that may be the user's image in the floor or the ceiling.
    /// </summary>
    public double PathCost(Room room, int index)
    {
        (RoomPath path, RoomPath user) = (room.Paths[index], room.Paths[room.Strongest]);
        bool isAbove = BlendsFloor && path.Range > user.Range && path.Range < 2 * user.Range
            && Math.Abs((path.ApparentPosition - user.ApparentPosition).Dot(Data.Frame.Axes[0])) < 2 * Data.Beamwidth * path.Range;
        return isAbove ? Dispersion * (Problem.DetectionMargin + FloorCost) : Threshold;
    }

    public bool IsMasked(RoomPath path) => !path.Mask.Matches(Paths.Scattered.Clear);

    /// <summary>Some sweeps less some rays. Samples that were not measured are left at 0.</summary>
    public SweepMatrix Less(SweepMatrix sweeps, Ray[] rays)
    {
        SweepMatrix rest = Ray.Subtract(sweeps, rays, Data.Band, Workers);
        Holes.ForEach(hole => rest[hole.Element, hole.Tone] = Complex.Zero);
        return rest;
    }

    /// <summary>The same problem for other data, from which the response is yet to be divided.</summary>
    public RoomProblem Of(SweepMatrix sweeps) => this with { Sweeps = Scaled(sweeps, k => 1 / Response[k]) };

    /// <summary>The same data over another response.</summary>
    public RoomProblem Under(Spectrum response) =>
        this with { Sweeps = Scaled(Sweeps, k => Response[k] / response[k]), Response = response };

    private SweepMatrix Scaled(SweepMatrix sweeps, Func<int, Complex> factor) =>
        SweepAlgebra.Banded(Data, [.. Enumerable.Range(0, Data.Band.Count).Select(k => new[] { factor(k) })], 0, sweeps, Workers);
}
