namespace ElaaLab.Campaigns;

/// <summary>What a scan finishes before it moves on.</summary>
public enum ScanOrder
{
    /// <summary>All snapshots of one element, which moves a stage the least.</summary>
    Element,

    /// <summary>All elements of one snapshot, which keeps each snapshot short behind a switch.</summary>
    Snapshot,

    /// <summary>A sparse pass over the whole aperture, with all snapshots of its elements. Later passes fill it in, to and fro.</summary>
    Passes,
}
