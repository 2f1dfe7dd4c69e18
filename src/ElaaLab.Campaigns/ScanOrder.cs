namespace ElaaLab.Campaigns;

/// <summary>What a scan finishes before it moves on.</summary>
public enum ScanOrder
{
    /// <summary>All snapshots of one element, which moves a stage the least.</summary>
    Element,

    /// <summary>All elements of one snapshot, which keeps each snapshot short behind a switch.</summary>
    Snapshot,
}
