namespace ElaaLab.Reports;

internal enum FigureFormat
{
    Png,
    Svg,
}
