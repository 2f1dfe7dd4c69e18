namespace ElaaLab.Blockage;

/// <summary>The most probable visibility pattern on a chain or a ring.</summary>
internal static class Viterbi
{
    /// <summary>Maximises the preferences of the visible elements, less the cost of each wall between unlike neighbours.</summary>
    /// <param name="order">The elements along the walk.</param>
    /// <param name="wallCost">The cost of a wall after each element of the walk. A ring has one after the last.</param>
    /// <param name="preference">Each element's log odds of being visible.</param>
    public static bool[] Best(IReadOnlyList<int> order, double[] wallCost, double[] preference)
    {
        var blocked = StartingFrom(false, order, wallCost, preference);
        var visible = StartingFrom(true, order, wallCost, preference);
        return visible.Score >= blocked.Score ? visible.Pattern : blocked.Pattern;
    }

    private static (double Score, bool[] Pattern) StartingFrom(bool first, IReadOnlyList<int> order, double[] wallCost, double[] preference)
    {
        double blocked = first ? double.NegativeInfinity : 0, visible = first ? preference[order[0]] : double.NegativeInfinity;
        var wallBefore = new (bool IfBlocked, bool IfVisible)[order.Count];
        for (int i = 1; i < order.Count; i++)
        {
            double intoShadow = visible - wallCost[i - 1], outOfShadow = blocked - wallCost[i - 1];
            wallBefore[i] = (intoShadow > blocked, outOfShadow > visible);
            (blocked, visible) = (Math.Max(blocked, intoShadow), Math.Max(visible, outOfShadow) + preference[order[i]]);
        }

        double closing = wallCost.Length == order.Count ? wallCost[^1] : 0;
        (blocked, visible) = first ? (blocked - closing, visible) : (blocked, visible - closing);

        var pattern = new bool[order.Count];
        bool state = visible >= blocked;
        for (int i = order.Count - 1; i >= 0; i--)
        {
            pattern[order[i]] = state;
            state ^= state ? wallBefore[i].IfVisible : wallBefore[i].IfBlocked;
        }

        return (Math.Max(blocked, visible), pattern);
    }
}
