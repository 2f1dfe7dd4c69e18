namespace ElaaLab.Estimation;

/// <summary>How a path gets from the user to the array.</summary>
public enum PathKind
{
    /// <summary>The data does not tell, or the method does not ask.</summary>
    Unknown,

    /// <summary>The line of sight.</summary>
    Direct,

    /// <summary>By way of one or more flat walls. It seems to come from the user's mirror image, and is as long as that is far.</summary>
    Mirror,

    /// <summary>By way of a small object, from which it spreads anew.</summary>
    Scatterer,
}
