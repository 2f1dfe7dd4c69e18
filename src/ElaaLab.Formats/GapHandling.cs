namespace ElaaLab.Formats;

/// <summary>What to do where an element or a snapshot is missing from a numbered series.</summary>
public enum GapHandling
{
    /// <summary>It keeps its place, and is NaN.</summary>
    Unmeasured,

    /// <summary>The numbers only give the order.</summary>
    Close,
}
