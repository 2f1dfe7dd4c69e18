using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// The Gauss-Newton equations of a room: the Fisher information 2 Re(J^H C^-1 J), and the score 2 Re(J^H C^-1 r). Each port's gain acts
/// on one element only, so the ports are eliminated element by element (a Schur complement).
/// </summary>
internal sealed class RoomEquations
{
    /// <summary>A port's gain changes by at most so many nepers or radians in a step.</summary>
    private const double LongestPortStep = 1;

    private readonly Room room;
    private readonly PortBlock[] ports = [];

    /// <param name="fit">The fit at which they are taken.</param>
    /// <param name="free">The parts that may change.</param>
    /// <param name="inflation">For each path, a factor on the variance of the noise that it meets.</param>
    public RoomEquations(RoomFit fit, Parts free, double[]? inflation = null)
        : this(fit.Problem, fit.Room, fit.Fields, fit.Noise, fit.Correlations, free, inflation)
    {
    }

    /// <summary>The equations of a room's fields against any residual, which is given by its correlations with each path's rays.</summary>
    public RoomEquations(
        RoomProblem problem, Room room, PathField[] fields, NoiseModel noise, Func<int, Ray[]> correlations, Parts free,
        double[]? inflation = null)
    {
        (this.room, Unknowns) = (room, new Unknowns(problem, room, free));
        (Information, Score) = (new double[Size * Size], new double[Size]);
        if (Size == 0)
        {
            return;
        }

        Observation data = problem.Data;
        bool withPorts = free.HasFlag(Parts.Ports) && room.Ports is not null;
        var columns = new Ray[fields.Length][][];
        List<int> indices = [];
        ComplexVector match = ComplexVector.Zeros(data.Elements);
        foreach (int l in room.Indices)
        {
            (columns[l], int[] own) = Unknowns.Derivatives(l, fields[l]);
            indices.AddRange(own);
            double weight = 1 / (inflation?[l] ?? 1);
            for (int p = 0; p < own.Length; p++)
            {
                ComplexVector products = columns[l][p].Zip(correlations(l), (ray, of) => ray.InnerProduct(of)).Aggregate((a, b) => a + b);
                Score[own[p]] += 2 * weight * products.Dot(data.Present).Real;
                match = withPorts && p == 0 ? products.ScaleAdd(data.Present * weight, match) : match;
            }

            ComplexVector shrink = (data.Present * Math.Sqrt(weight)).ToComplex();
            columns[l] = weight == 1
                ? columns[l]
                : Array.ConvertAll(columns[l], column => Array.ConvertAll(column, ray => ray.Times(shrink)));
        }

        var gram = new GramMatrix(data, noise, columns, withPorts);
        for (int row = 0; row < indices.Count; row++)
        {
            for (int column = 0; column < indices.Count; column++)
            {
                Information[(indices[row] * Size) + indices[column]] += 2 * gram[row, column];
            }
        }

        foreach ((int p, double precision) in Unknowns.PriorPrecisions().Index())
        {
            Information[(p * Size) + p] += precision;
        }

        if (withPorts)
        {
            ports = EliminatePorts(data, gram, indices, match);
        }
    }

    public Unknowns Unknowns { get; }

    public int Size => Unknowns.Count;

    /// <summary>Row by row.</summary>
    public double[] Information { get; }

    public double[] Score { get; }

    /// <summary>The room after a step, with the ports' own best step.</summary>
    public Room After(double[] step) => ports is [var amplitude, var phase]
        ? Unknowns.Moved(step) with { Ports = room.Ports!.Moved(ComplexVector.Of(amplitude.Step(step), phase.Step(step))) }
        : Unknowns.Moved(step);

    /// <summary>The relative change of each path's gain, as its real and its imaginary part, with all else fixed.</summary>
    public Gaussian OfGains()
    {
        int[] gains = [.. room.Indices.Select(l => Unknowns.OfPath(l) + Unknowns.Gain).SelectMany(real => new[] { real, real + 1 })];
        return Gaussian.From([.. gains.SelectMany(p => gains.Select(q => Information[(p * Size) + q]))], [.. gains.Select(p => Score[p])]);
    }

    /// <summary>A path after a change from <see cref="OfGains"/>.</summary>
    public RoomPath WithGain(int path, Gaussian change) =>
        room.Paths[path] with { Gain = room.Paths[path].Gain * new Complex(1 + change.Mean[2 * path], change.Mean[(2 * path) + 1]) };

    /// <summary>The fall in cost that the equations expect of a step.</summary>
    public double ExpectedGain(double[] step) =>
        (Cholesky.Dot(step, Score) + ports.Sum(block => block.Score.Dot(block.Score / block.Information))) / 2;

    private PortBlock[] EliminatePorts(Observation data, GramMatrix gram, List<int> indices, ComplexVector match)
    {
        ComplexVector[] links = [.. Score.Select(_ => ComplexVector.Zeros(data.Elements))];
        foreach ((int column, int p) in indices.Index())
        {
            links[p] = gram.WithField[column].ScaleAdd(data.Present * 2, links[p]);
        }

        PortErrors errors = room.Ports!;
        RealVector energy = room.Indices.Select(l => links[Unknowns.OfPath(l)].Real()).Aggregate((a, b) => a + b).Max(0);
        PortBlock Block(Func<ComplexVector, RealVector> part, double variance) =>
            new([.. links.Select(part)], energy + (1 / variance), (part(match) * 2) - (part(errors.Log) * (1 / variance)));

        PortBlock[] blocks = [Block(z => z.Real(), errors.AmplitudeVariance), Block(z => z.Imaginary(), errors.PhaseVariance)];
        foreach (PortBlock block in blocks)
        {
            for (int p = 0; p < Size; p++)
            {
                RealVector solved = block.Links[p] / block.Information;
                Score[p] -= solved.Dot(block.Score);
                for (int q = 0; q <= p; q++)
                {
                    Information[(q * Size) + p] = Information[(p * Size) + q] -= solved.Dot(block.Links[q]);
                }
            }
        }

        return blocks;
    }

    /// <summary>The equations of the ports' amplitudes or of their phases.</summary>
    /// <param name="Links">For each other parameter, the information that it shares with each port.</param>
    /// <param name="Information">Each port's own.</param>
    /// <param name="Score">Each port's score.</param>
    private sealed record PortBlock(RealVector[] Links, RealVector Information, RealVector Score)
    {
        public RealVector Step(double[] others) =>
            (Links.Zip(others).Aggregate(Score, (rest, link) => rest - (link.First * link.Second)) / Information)
            .Min(LongestPortStep).Max(-LongestPortStep);
    }
}
