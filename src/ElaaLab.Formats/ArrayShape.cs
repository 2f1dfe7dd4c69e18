namespace ElaaLab.Formats;

/// <summary>The shapes that an <see cref="ArraySection"/> describes.</summary>
public enum ArrayShape
{
    /// <summary>Evenly spaced along a line.</summary>
    Line,
    /// <summary>Rows and columns in a plane.</summary>
    Grid,
    /// <summary>Evenly spaced around a circle.</summary>
    Circle,
    /// <summary>Wherever a table of positions says.</summary>
    File,
}
