namespace ElaaLab.Campaigns;

/// <summary>Where and how a campaign is run.</summary>
/// <param name="Folder">Receives the journals, recordings, estimates, report and log.</param>
internal sealed record RunOptions(string Folder)
{
    /// <summary>Goes on with the run that is in the folder, if there is one.</summary>
    public bool Resume { get; init; }

    /// <summary>Replaces the run that is in the folder.</summary>
    public bool Force { get; init; }

    /// <summary>Confirms every operator prompt at once.</summary>
    public bool Unattended { get; init; }

    /// <summary>Elements to measure again in a resumed run.</summary>
    public IReadOnlyList<ElementRange> Again { get; init; } = [];

    /// <summary>The point at which to measure them again. A campaign with one point need not name it.</summary>
    public string? AgainAt { get; init; }
}
