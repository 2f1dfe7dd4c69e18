using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>A room against the data. It never changes, so rivals can be compared by <see cref="Cost"/>.</summary>
internal sealed class RoomFit
{
    private readonly Ray[]?[] correlations;

    /// <param name="problem">What is being explained.</param>
    /// <param name="room">The explanation.</param>
    /// <param name="noise">The covariance of the residual, or null to fit it.</param>
    public RoomFit(RoomProblem problem, Room room, NoiseModel? noise = null)
        : this(problem, room, FieldsOf(problem, room), null, noise)
    {
    }

    private RoomFit(RoomProblem problem, Room room, PathField[] fields, SweepMatrix? residual, NoiseModel? noise)
    {
        (Problem, Room, Fields, correlations) = (problem, room, fields, new Ray[]?[fields.Length]);
        Residual = residual ?? problem.Less(problem.Sweeps, [.. fields.SelectMany(field => field.Rays)]);
        Noise = noise ?? new NoiseModel(Data, Residual);
        Weighted = Noise.Weighted(Residual, problem.Workers);
        Cost = SweepAlgebra.InnerProduct(Data, Residual, Weighted).Dot(Data.Present).Real + Noise.LogDeterminant + problem.Penalty(room);
    }

    public RoomProblem Problem { get; }

    public Observation Data => Problem.Data;

    public Room Room { get; }

    public RoomPath[] Paths => Room.Paths;

    public PathField[] Fields { get; }

    public NoiseModel Noise { get; }

    /// <summary>The data less the room: r.</summary>
    public SweepMatrix Residual { get; }

    /// <summary>C^-1 r.</summary>
    public SweepMatrix Weighted { get; }

    /// <summary>r^H C^-1 r + log det C, plus the penalties for the room's parts, in nats.</summary>
    public double Cost { get; }

    /// <summary>The room's own sweeps.</summary>
    public SweepMatrix Model => field ??= SweepAlgebra.Sum(Data, Problem.Sweeps, -1, Residual);

    /// <summary>Another room under the same noise.</summary>
    public RoomFit With(Room other) => new(Problem, other, FieldsOf(Problem, other, this), null, Noise);

    /// <summary>The same room under the noise that its residual shows.</summary>
    public RoomFit WithNoiseLearnt() => new(Problem, Room, Fields, Residual, null);

    /// <summary>Some of the paths, as the fit of what the others leave.</summary>
    public RoomFit Only(int[] paths)
    {
        PathField[] fields = Array.ConvertAll(paths, l => Fields[l]);
        Ray[] negated = [.. fields.SelectMany(field => field.Rays).Select(ray => ray.Times((Data.Present * -1).ToComplex()))];
        RoomProblem rest = Problem with { Sweeps = Problem.Less(Residual, negated) };
        return new(rest, Room with { Paths = Array.ConvertAll(paths, l => Paths[l]) }, fields, Residual, Noise);
    }

    /// <summary>The inner products of C^-1 r with the basis of each of a path's rays.</summary>
    public Ray[] Correlations(int path) =>
        correlations[path] ??= Array.ConvertAll(Fields[path].Rays, ray => ray.Correlate(Weighted, Data.Band, Problem.Workers));

    /// <summary>
    /// The residual, for the search for paths and the fit of diffuse multipath. Paths of no gain mark where that may begin.
    /// </summary>
    /// <param name="onsets">Delays at which it may begin, besides that of the strongest path.</param>
    public Fit AsResidual(params double[] onsets)
    {
        Problem residual = Problem.Paths with { Diffuse = null, Data = Data with { Sweeps = Residual, Energy = Residual.Energy() } };
        Source main = Paths[Room.Strongest].Source;
        FittedPath Marker(double onset) => AsFitted(residual, main with { Length = onset }, 0, residual.Scattered.Clear);
        return AsFit(residual, [.. onsets.Prepend(main.Length).Select(Marker)]);
    }

    /// <summary>The paths with their geometric shadows as a fit of the paper's model, to compare with a reference.</summary>
    public Fit AsPaths() => AsFit(Problem.Paths, Array.ConvertAll(Fields, field =>
    {
        RealVector visible = field.Blocked.Lit * field.Path.Mask.Visible;
        Complex gain = field.Path.Gain * Complex.FromPolarCoordinates(1, Data.Band.Carrier * field.MeanExcess);
        return AsFitted(Problem.Paths, field.Path.Source, gain, new(Problem.Paths.Scattered, visible, visible));
    }));

    private static FittedPath AsFitted(Problem problem, Source source, Complex gain, Shadow shadow) =>
        new(new Wave(problem, source, Taper.None, Spectrum.Flat), gain, shadow, Ripple: 0, Leakage: 0);

    /// <summary>The fields of a room's paths. Those that are as in an earlier fit are taken from it.</summary>
    private static PathField[] FieldsOf(RoomProblem problem, Room room, RoomFit? earlier = null)
    {
        ComplexVector? gains = room.Ports?.Gains;
        bool isAlike = earlier?.Room.Blockers == room.Blockers && ReferenceEquals(earlier.Room.Ports, room.Ports);
        PathField[] known = isAlike ? earlier!.Fields : [];
        return Array.ConvertAll(room.Paths, path =>
            Array.Find(known, field => ReferenceEquals(field.Path, path)) ?? new PathField(problem, path, room.Blockers, gains));
    }

    private Fit AsFit(Problem problem, FittedPath[] paths) => new(problem, paths, Noise.Variance * Data.MeanLooks, problem.ExpectedLeakage);
}
