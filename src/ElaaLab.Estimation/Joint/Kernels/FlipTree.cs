using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// The log-likelihood of every way to flip some of a group's paths between visible and blocked, at one block of elements.
/// A flip changes one mean and one variance, so each way follows from a simpler one by a rank-one update.
/// </summary>
internal sealed class FlipTree
{
    private const int Side = JointStates.MostPaths;

    private readonly ComplexLanes[] products = new ComplexLanes[(1 << Side) * Side * Side];
    private readonly ComplexLanes[] scores = new ComplexLanes[(1 << Side) * Side];

    /// <summary>Fills <paramref name="gains"/>, in which bit i of the index says whether the group's i-th path is flipped.</summary>
    public void Evaluate(ElementSystem system, Fit fit, int[] group, int block, Span<Lanes> gains)
    {
        for (int i = 0; i < group.Length; i++)
        {
            scores[i] = system.Score[group[i]];
            for (int j = 0; j <= i; j++)
            {
                products[(i * Side) + j] = system[group[i], group[j]];
            }
        }

        gains[0] = Lanes.Zero;
        for (int i = 0; i < group.Length; i++)
        {
            FittedPath path = fit.Paths[group[i]];
            Lanes visible = path.Shadow.Visible.Blocks[block], toVisible = Lanes.One - (visible * 2);
            ComplexLanes shift = path.Wave.Amplitude.Blocks[block] * path.Gain * toVisible;
            Lanes fringeChange =
                (visible * (Fringes.InsideOverOutside - 1)) + ((Lanes.One - visible) * ((1 / Fringes.InsideOverOutside) - 1));
            Lanes fringe = (path.Shadow.FringeVariance?.Blocks[block] ?? Lanes.Zero) * fringeChange * path.Gain.Power();
            Lanes widening = path.Wave.Power.Blocks[block] * (fringe - (toVisible * path.Leakage));
            for (int way = 0; way < 1 << i; way++)
            {
                gains[way | (1 << i)] = gains[way] + Flip(way, i, group.Length, shift, widening);
            }
        }
    }

    /// <summary>Flips a path on top of a way that flips only earlier ones, and prepares for the later ones.</summary>
    private Lanes Flip(int way, int path, int count, ComplexLanes shift, Lanes widening)
    {
        int next = way | (1 << path);
        Span<ComplexLanes> matrix = products.AsSpan(way * Side * Side), score = scores.AsSpan(way * Side);
        Span<ComplexLanes> nextMatrix = products.AsSpan(next * Side * Side), nextScore = scores.AsSpan(next * Side);
        Lanes precision = matrix[(path * Side) + path].Real;
        Lanes growth = Vector.MaxNative(Lanes.One + (widening * precision), new Lanes(1e-14)), share = widening / growth;
        ComplexLanes shifted = score[path] - (shift * precision), absorbed = shifted.ScaleAdd(share, shift);
        for (int i = path + 1; i < count; i++)
        {
            ComplexLanes link = matrix[(i * Side) + path];
            nextScore[i] = score[i] - (link * absorbed);
            for (int j = path + 1; j <= i; j++)
            {
                nextMatrix[(i * Side) + j] = matrix[(i * Side) + j] - matrix[(j * Side) + path].InnerProduct(link * share);
            }
        }

        return shift.Dot(score[path] + shifted) + (shifted.Power * share) - RealVector.Log(growth);
    }
}
