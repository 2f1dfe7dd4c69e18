namespace ElaaLab.Campaigns.Planning;

/// <summary>
/// How long a selector takes. Its plugin gives the mean time of a step from each element to the next, and for an array of one element
/// the time that it takes to settle. The rest is taken to go with the distance.
/// </summary>
internal sealed class SelectorPace
{
    private readonly double? settling, perMetre;

    public SelectorPace(ConfiguredDevice<IElementSelector>? selector)
    {
        (settling, perMetre) = (selector is null ? 0 : selector.Plan.TimePerStep?.TotalSeconds, 0);
        Moves = selector is { Plan.Switches: false };
        if (Moves && settling is { } step && Length(selector!.Bench.Array.Positions) is > 0 and var length)
        {
            settling = Math.Min(step, Standstill(selector));
            perMetre = (step - settling) * selector.Bench.Array.Count / length;
        }
    }

    /// <summary>Whether it is a stage, or a person, and not a switch.</summary>
    public bool Moves { get; }

    /// <summary>The length of a way through some positions, in metres.</summary>
    public static double Length(IEnumerable<Point3> way) => way.Zip(way.Skip(1), (from, to) => from.DistanceTo(to)).Sum();

    /// <summary>The seconds that so many selections take over so many metres in all, or null if the plugin cannot tell.</summary>
    public double? Seconds(long selections, double metres) => (selections * settling) + (metres * perMetre);

    private static double Standstill(ConfiguredDevice<IElementSelector> selector)
    {
        try
        {
            Bench single = selector.Bench with { Array = new([selector.Bench.Array.Positions[0]]) };
            return selector.PlanFor(single).TimePerStep?.TotalSeconds ?? 0;
        }
        catch (Exception)
        {
            // The plugin was not written for an array of one element, which the campaign does not ask for.
            return 0;
        }
    }
}
