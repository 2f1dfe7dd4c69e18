namespace ElaaLab.Calibration;

/// <summary>How a guided calibration measures. None of it is needed.</summary>
public sealed record GuideOptions
{
    /// <summary>How many sweeps are averaged for each connection.</summary>
    public int Sweeps { get; init; } = 4;

    /// <summary>Keeps each connection, and supplies those that an earlier attempt finished. Without it, nothing is kept.</summary>
    public StoredSteps? Steps { get; init; }

    /// <summary>The file that describes the bench, such as a campaign, to name among the calibration's sources.</summary>
    public string? BenchFile { get; init; }
}
