namespace ElaaLab.Recordings;

/// <summary>One of the passes in which a scan covers its array.</summary>
/// <param name="FirstStep">The step of its first sweep.</param>
/// <param name="Elements">The indices of the elements that the selector visits, in the order of the visits.</param>
public sealed record ScanPass(int FirstStep, IReadOnlyList<int> Elements);
