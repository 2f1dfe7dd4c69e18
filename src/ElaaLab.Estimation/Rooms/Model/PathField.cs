namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>One path as each element receives it: a straight ray and two rays round each blocker, and their derivatives.</summary>
internal sealed class PathField
{
    /// <summary>The step of a finite difference, in metres, radians or reciprocal metres.</summary>
    private const double Difference = 1e-7;

    private readonly RoomProblem problem;
    private readonly Blocker[] blockers;
    private readonly BlockerField[] behind;
    private readonly Wavefront front;
    private readonly ComplexVector masked;

    public PathField(RoomProblem problem, RoomPath path, Blocker[] blockers, ComplexVector? portGains)
    {
        (this.problem, Path, this.blockers) = (problem, path, blockers);
        front = Wavefront.Of(Data, path.Source);
        MeanExcess = Mean(front.Excess);
        Envelope = path.Taper.Select((size, i) => problem.TaperModes[i] * size).Aggregate(Data.Present * 0, (a, b) => a + b).Exp();
        RealVector size = front.Spreading * Envelope * problem.Present;
        Unblocked = ComplexVector.Cis((front.Excess + -MeanExcess) * -Data.Band.Carrier) * size * path.Gain;
        Unblocked = portGains is { } gains ? Unblocked * gains : Unblocked;
        masked = Unblocked * path.Mask.Visible;
        Delay = front.Excess + path.Source.Length;
        behind = Array.ConvertAll(blockers, blocker => BlockerField.Behind(blocker, path.Position(Data.Frame), Data));
        Blocked = BlockerField.Product(behind, Data);
        Rays = RaysBehind(Blocked);
    }

    public RoomPath Path { get; }

    /// <summary>The amplitude at the carrier if nothing were in the way, and 0 where nothing was measured.</summary>
    public ComplexVector Unblocked { get; }

    public RealVector Envelope { get; }

    /// <summary>The mean of d_n - d, to which <see cref="RoomPath.Gain"/> refers its phase.</summary>
    public double MeanExcess { get; }

    /// <summary>The delay of the straight ray.</summary>
    public RealVector Delay { get; }

    /// <summary>What all blockers do to it.</summary>
    public BlockerField Blocked { get; }

    /// <summary>The straight ray, then the others. In a narrow band they are all one.</summary>
    public Ray[] Rays { get; }

    private Observation Data => problem.Data;

    /// <summary>The field behind one of the blockers.</summary>
    public BlockerField Behind(int blocker) => behind[blocker];

    /// <summary>
    /// The derivatives by the path's own parameters, in the order of <see cref="Unknowns"/>. A source also moves its shadow, but that
    /// says far less of it than its phase does, and is left out.
    /// </summary>
    public IEnumerable<Ray[]> ByOwnParameters()
    {
        RealVector zero = Data.Present * 0;
        yield return Rays;
        yield return Scaled(ComplexVector.Of(zero, Data.Present));
        yield return Moved(zero, zero, Data.Present);
        for (int p = Unknowns.Curvature; p < Unknowns.FirstAngle + Data.Frame.Angles; p++)
        {
            Wavefront other = Wavefront.Of(Data, Unknowns.Moved(Data, Path.Source, p, Difference));
            RealVector way = (other.Excess - front.Excess) * (1 / Difference);
            yield return Moved(((other.Spreading / front.Spreading) + -1) * (1 / Difference), way + -Mean(way), way);
        }

        foreach (RealVector mode in problem.TaperModes.Take(Path.Taper.Length))
        {
            yield return Scaled(mode.ToComplex());
        }
    }

    /// <summary>The derivatives by each blocker's parameters.</summary>
    public IEnumerable<Ray[]> ByBlockers()
    {
        for (int p = 0; p < Blocker.Parameters * blockers.Length; p++)
        {
            (int b, int parameter) = Math.DivRem(p, Blocker.Parameters);
            var step = new double[Blocker.Parameters];
            step[parameter] = Difference;
            BlockerField other = BlockerField.Behind(blockers[b].Moved(step), Path.Position(Data.Frame), Data);

            // Where the step crosses the edge of the shadow the rays jump, although their sum does not.
            RealVector crossed = other.Lit - behind[b].Lit, scale = (1 - (crossed * crossed)) * (1 / Difference);
            Ray[] moved = RaysBehind(BlockerField.Product([.. behind[..b], other, .. behind[(b + 1)..]], Data));
            yield return [.. Rays.Zip(moved, (from, to) => from.ChangeTo(to, scale, Data.Band))];
        }
    }

    /// <summary>The derivatives by each mode of a line's bend. An element that moves towards the source shortens the way.</summary>
    public IEnumerable<Ray[]> ByBend()
    {
        RealVector towards = front.Spreading * -Path.Position(Data.Frame).Unit().Dot(Data.Frame.Axes[2]);
        return problem.BendModes.Select(mode => Moved(mode * 0, mode * towards, mode * towards));
    }

    private double Mean(RealVector values) => values.Dot(Data.Present) / Data.Measured.Length;

    private Ray[] RaysBehind(BlockerField field)
    {
        var straight = new Ray(Delay, masked * field.Lit, ComplexVector.Zeros(Data.Elements));
        IEnumerable<Ray> edges = field.Edges.Select(edge => edge.Times(masked) with { Delay = Delay + edge.Delay });
        return problem.ResolvesEdges ? [straight, .. edges] : [edges.Aggregate(straight, (sum, edge) => sum.Plus(edge, Data.Band))];
    }

    private Ray[] Scaled(ComplexVector factor) => Array.ConvertAll(Rays, ray => ray.Times(factor));

    /// <summary>The derivative, given those of the log amplitude, of the way that sets the carrier's phase, and of the delay.</summary>
    private Ray[] Moved(RealVector amplitude, RealVector way, RealVector delay)
    {
        ComplexVector factor = ComplexVector.Of(amplitude, way * -Data.Band.Carrier);
        ComplexVector slope = ComplexVector.Of(delay * 0, delay * -Data.Band.Spread);
        return Array.ConvertAll(Rays, ray => ray.Times(factor, slope));
    }
}
