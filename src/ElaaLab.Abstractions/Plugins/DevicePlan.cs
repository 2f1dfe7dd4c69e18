namespace ElaaLab.Plugins;

/// <summary>What a plugin can tell about a run without touching its device.</summary>
public sealed record DevicePlan
{
    /// <summary>The mean time of one sweep for a receiver, or of one selection for a selector; null if unknown.</summary>
    public TimeSpan? TimePerStep { get; init; }

    /// <summary>How many parameters a receiver delivers in each sweep.</summary>
    public int Parameters { get; init; } = 1;

    /// <summary>
    /// How many elements a receiver measures in one trigger, which takes <see cref="TimePerStep"/>. With more than one, it is an
    /// <see cref="IArrayReceiver"/>. The array then has that many elements, or with a selector a multiple of them, and the selector
    /// sees only the first channel's.
    /// </summary>
    public int Channels { get; init; } = 1;

    /// <summary>Whether a receiver reaches every element by itself, so that a campaign needs no selector.</summary>
    public bool ReachesAllElements { get; init; }

    /// <summary>Whether a receiver reads sweeps that were captured earlier, so that asking twice gives the same sweep.</summary>
    public bool Replays { get; init; }

    /// <summary>Whether a selector reaches any element as easily as the next, as a switch does and a stage does not.</summary>
    public bool Switches { get; init; }

    /// <summary>What the user should know before starting.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
