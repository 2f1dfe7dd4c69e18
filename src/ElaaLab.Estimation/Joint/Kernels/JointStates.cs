using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// The likelihood of every joint visibility state of a few paths at every element, and the shadows that follow. Each
/// path's Ising model gets the element's likelihood averaged over the other paths' cavity odds, in turns (belief propagation).
/// </summary>
internal sealed class JointStates(Fit fit, int[] group)
{
    /// <summary>A group of this many paths has 16 states.</summary>
    public const int MostPaths = 4;

    /// <summary>No state is taken to be less likely than e to this power, relative to the best.</summary>
    private const double Unlikeliest = -60;

    private readonly int ways = 1 << group.Length;

    // Indexed [block, way], where bit i of a way says whether the i-th path is flipped from its present state.
    private readonly Lanes[] likelihoods = new Lanes[fit.Data.BlockCount << group.Length];

    // For each path, the odds that its Ising model gives to a flip, from the evidence at the other elements.
    private readonly Lanes[][] flipOdds = Array.ConvertAll(group, _ => RealVector.Filled(fit.Data.Elements, 1).Blocks);

    /// <summary>The paths with new shadows, for groups that do not disturb each other. It takes one pass over the array.</summary>
    public static FittedPath[] Decide(Fit fit, IEnumerable<int[]> members)
    {
        JointStates[] groups = [.. members.Select(group => new JointStates(fit, group))];
        fit.Problem.Workers.For(fit.Data.BlockCount, ElementSystem.Cost(fit.Paths.Length, withSlopes: false), (first, end) =>
        {
            var system = new ElementSystem(fit, withSlopes: false);
            var flips = new FlipTree();
            for (int block = first; block < end; block++)
            {
                system.Load(block);
                foreach (JointStates group in groups)
                {
                    group.Tabulate(system, flips, block);
                }
            }
        });

        FittedPath[] paths = [.. fit.Paths];
        Array.ForEach(groups, group => group.Decide(paths));
        return paths;
    }

    private void Tabulate(ElementSystem system, FlipTree flips, int block)
    {
        Span<Lanes> row = likelihoods.AsSpan(block * ways, ways);
        flips.Evaluate(system, fit, group, block, row);
        Lanes best = Lanes.Zero;
        foreach (ref Lanes gain in row)
        {
            // Coinciding paths in noise-free data can overflow the updates. Such a flip is not made.
            gain = Vector.ConditionalSelect(Vector.IsFinite(gain), gain, new Lanes(Unlikeliest));
            best = Vector.MaxNative(best, gain);
        }

        foreach (ref Lanes gain in row)
        {
            gain = RealVector.Exp(Vector.MaxNative(gain - best, new Lanes(Unlikeliest)));
        }
    }

    /// <summary>Replaces the group's shadows among <paramref name="paths"/>.</summary>
    private void Decide(FittedPath[] paths)
    {
        var evidence = new Lanes[fit.Data.BlockCount];
        for (int turn = 0; turn < (2 * group.Length) - 1; turn++)
        {
            PassMessages(turn % group.Length, evidence);
        }

        Lanes[][] visible = Array.ConvertAll(group, _ => new Lanes[evidence.Length]);
        Lanes[][] probability = Array.ConvertAll(group, _ => new Lanes[evidence.Length]);
        Span<Lanes> weights = stackalloc Lanes[ways];
        for (int block = 0; block < evidence.Length; block++)
        {
            Vector<long> best = MostProbableWay(block, weights);
            for (int i = 0; i < group.Length; i++)
            {
                Lanes now = Visible(i, block), odds = FlipRatio(weights, i), flip = odds / (Lanes.One + odds);
                Vector<long> isKept = Vector.Equals(best & new Vector<long>(1 << i), Vector<long>.Zero);
                visible[i][block] = Vector.ConditionalSelect(isKept, now, Lanes.One - now);
                probability[i][block] = Vector.Abs(now - flip);
            }
        }

        for (int i = 0; i < group.Length; i++)
        {
            FittedPath path = paths[group[i]];
            var shadow = new Shadow(path.Shadow.Prior, new(visible[i]), new(probability[i]), path.Shadow.EdgeWidth);
            paths[group[i]] = path with { Shadow = shadow };
        }
    }

    private static Lanes FlipRatio(ReadOnlySpan<Lanes> weights, int path)
    {
        Lanes flipped = Lanes.Zero, kept = Lanes.Zero;
        for (int way = 0; way < weights.Length; way++)
        {
            if ((way & (1 << path)) == 0)
            {
                kept += weights[way];
                flipped += weights[way | (1 << path)];
            }
        }

        return flipped / kept;
    }

    private Lanes Visible(int path, int block) => fit.Paths[group[path]].Shadow.Visible.Blocks[block];

    /// <summary>Turns odds of a flip into odds of being visible, and back.</summary>
    private Lanes Oriented(Lanes odds, int path, int block) =>
        Vector.ConditionalSelect(Vector.Equals(Visible(path, block), Lanes.Zero), odds, Lanes.One / odds);

    private void PassMessages(int path, Lanes[] evidence)
    {
        Span<Lanes> weights = stackalloc Lanes[ways];
        Lanes[] odds = flipOdds[path];
        for (int block = 0; block < evidence.Length; block++)
        {
            odds[block] = Lanes.One;
            Weigh(block, weights);
            evidence[block] = Oriented(FlipRatio(weights, path), path, block);
        }

        fit.Paths[group[path]].Shadow.Prior.Model.CavityOdds(new RealVector(evidence).Values, new RealVector(odds).Values);
        for (int block = 0; block < evidence.Length; block++)
        {
            odds[block] = Vector.ClampNative(Oriented(odds[block], path, block), new Lanes(1e-40), new Lanes(1e40));
        }
    }

    /// <summary>The posterior of each way, up to a factor.</summary>
    private void Weigh(int block, Span<Lanes> weights)
    {
        weights[0] = Lanes.One;
        for (int i = 0; i < group.Length; i++)
        {
            Lanes odds = flipOdds[i][block];
            for (int way = 0; way < 1 << i; way++)
            {
                weights[way | (1 << i)] = weights[way] * odds;
            }
        }

        for (int way = 0; way < weights.Length; way++)
        {
            weights[way] *= likelihoods[(block * ways) + way];
        }
    }

    private Vector<long> MostProbableWay(int block, Span<Lanes> weights)
    {
        Weigh(block, weights);
        (Vector<long> best, Lanes most) = (Vector<long>.Zero, weights[0]);
        for (int way = 1; way < ways; way++)
        {
            best = Vector.ConditionalSelect(Vector.GreaterThan(weights[way], most), new Vector<long>(way), best);
            most = Vector.MaxNative(most, weights[way]);
        }

        return best;
    }
}
