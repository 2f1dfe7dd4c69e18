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

    public bool Saturated { get; private set; }

    public void Add(LiteVnaRecord record)
    {
        if (counts[record.Index]++ < averages)
        {
            S11[record.Index] += record.S11 / averages;
            S21[record.Index] += record.S21 / averages;
            Saturated |= record.Saturated;
            Missing--;
        }
    }
}
