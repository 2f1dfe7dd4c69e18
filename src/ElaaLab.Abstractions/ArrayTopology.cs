namespace ElaaLab;

/// <summary>How an array's elements are joined to their neighbours.</summary>
public enum ArrayTopology
{
    /// <summary>A line or an arc: one walk from end to end.</summary>
    Chain,

    /// <summary>A closed walk.</summary>
    Ring,

    /// <summary>Anything else, such as a grid.</summary>
    Mesh,
}
