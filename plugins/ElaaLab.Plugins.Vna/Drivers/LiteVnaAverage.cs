using System.Numerics;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>The mean of the first so many records of each point, which may come in any order.</summary>
internal sealed class LiteVnaAverage(int points, int averages)
{
    private readonly int[] counts = new int[points];

    public Complex[] S11 { get; } = new Complex[points];

    public Complex[] S21 { get; } = new Complex[points];

    /// <summary>How many records are still needed.</summary>
    public long Missing { get; private set; } = (long)points * averages;

    public void Add(int point, Complex s11, Complex s21)
    {
        if (counts[point]++ < averages)
        {
            S11[point] += s11 / averages;
            S21[point] += s21 / averages;
            Missing--;
        }
    }
}
