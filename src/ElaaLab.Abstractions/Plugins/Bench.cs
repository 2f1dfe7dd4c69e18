namespace ElaaLab.Plugins;

/// <summary>What a campaign asks of its devices.</summary>
/// <param name="Sweep">The frequencies and the receiver's settings.</param>
/// <param name="Array">Where the elements are.</param>
public sealed record Bench(SweepSettings Sweep, ArrayGeometry Array)
{
    /// <summary>How often each element is measured at each point.</summary>
    public int Snapshots { get; init; } = 1;

    /// <summary>The names of the campaign's points, in order.</summary>
    public IReadOnlyList<string> Points { get; init; } = [];

    /// <summary>Where the campaign's <c>transmitter</c> stands at each of the <see cref="Points"/>. Empty if it has none.</summary>
    public IReadOnlyList<Point3> Transmitters { get; init; } = [];

    /// <summary>The campaign file's folder. Relative paths in options start here.</summary>
    public string Folder { get; init; } = ".";
}
