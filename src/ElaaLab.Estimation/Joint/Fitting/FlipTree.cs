using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// The log-likelihood of every way to flip some of a group's paths between visible and blocked, at one block of elements.
/// A flip changes one mean and one variance, so each way follows from a simpler one by a rank-one update.
/// </summary>
internal sealed class FlipTree
{
    private const int Side = JointStates.MostPaths;

    private readonly ComplexLanes[] products = new ComplexLanes[(1 << Side) * Side * Side];
    private readonly ComplexLanes[] pulls = new ComplexLanes[(1 << Side) * Side];

    /// <summary>Fills <paramref name="gains"/>, in which bit i of the index says whether the group's i-th path is flipped.</summary>
    public void Evaluate(ElementSystem system, Fit fit, int[] group, int block, Span<Lanes> gains)
    {
        for (int i = 0; i < group.Length; i++)
        {
            pulls[i] = system.Pull[group[i]];
            for (int j = 0; j <= i; j++)
            {
                products[(i * Side) + j] = system[group[i], group[j]];
            }
        }

        gains[0] = Lanes.Zero;
        for (int i = 0; i < group.Length; i++)
        {
            FittedPath path = fit.Paths[group[i]];
            Lanes toVisible = Lanes.One - (path.Shadow.Visible[block] * 2);
            ComplexLanes shift = path.Wave[block].Amplitude * path.Gain * toVisible;
            Lanes fringe = path.Shadow.Fringe(block) * Fringes.ChangeOnFlip(path.Shadow.Visible[block]) * path.Gain.Power();
            Lanes widening = path.Wave[block].Power * (fringe - (toVisible * path.Leakage));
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
        Span<ComplexLanes> matrix = products.AsSpan(way * Side * Side), pull = pulls.AsSpan(way * Side);
        Span<ComplexLanes> nextMatrix = products.AsSpan(next * Side * Side), nextPull = pulls.AsSpan(next * Side);
        Lanes precision = matrix[(path * Side) + path].Real;
        Lanes growth = Vector.MaxNative(Lanes.One + (widening * precision), new Lanes(1e-14)), share = widening / growth;
        ComplexLanes shifted = pull[path] - (shift * precision), absorbed = shifted.ScaleAdd(share, shift);
        for (int i = path + 1; i < count; i++)
        {
            ComplexLanes link = matrix[(i * Side) + path];
            nextPull[i] = pull[i] - (link * absorbed);
            for (int j = path + 1; j <= i; j++)
            {
                nextMatrix[(i * Side) + j] = matrix[(i * Side) + j] - matrix[(j * Side) + path].Against(link * share);
            }
        }

        return shift.Dot(pull[path] + shifted) + (shifted.Power * share) - Blocks.Log(growth);
    }
}
