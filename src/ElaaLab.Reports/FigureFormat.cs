namespace ElaaLab.Reports;

/// <summary>The kind of file that a figure is saved as.</summary>
public enum FigureFormat
{
    /// <summary>Pixels, at twice the size that a report shows.</summary>
    Png,

    /// <summary>Vectors, with the font built in.</summary>
    Svg,
}
