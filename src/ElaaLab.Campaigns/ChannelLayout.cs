namespace ElaaLab.Campaigns;

/// <summary>Which elements are on which channel of a receiver that has several, behind a selector.</summary>
public enum ChannelLayout
{
    /// <summary>Each channel has a run of consecutive elements, as with a switch for each, or a column of antennas on a rail.</summary>
    Blocks,

    /// <summary>Consecutive elements are on consecutive channels, as with a short row of antennas on a rail.</summary>
    Interleaved,
}
