namespace ElaaLab.Estimation.Joint.Search;

/// <summary>A peak of one patch's spectrum over direction and delay, with the cells around it.</summary>
internal sealed record PatchPeak(Patch Patch, Cells Cells, double Delay, double Power);
