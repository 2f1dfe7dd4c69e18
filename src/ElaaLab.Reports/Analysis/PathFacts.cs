namespace ElaaLab.Reports.Analysis;

/// <summary>What figures and tables derive from a path.</summary>
internal static class PathFacts
{
    /// <summary>A method that does not tell kinds apart still knows the line of sight.</summary>
    public static PathKind KnownKind(this PathEstimate path) => path.LineOfSight ? PathKind.Direct : path.Kind;

    public static string KindName(this PathEstimate path) => path.KnownKind().ToString().ToLowerInvariant();

    public static bool IsBlockedAt(this PathEstimate path, int element) => path.Visibility[element] < 0.5;

    /// <summary>The measured amplitude over a spherical wave's, with any taper left in; NaN where the method gave none.</summary>
    public static double AmplitudeAt(this PathEstimate path, int element) =>
        path.Amplitude.Count > 0 ? path.Amplitude[element].Magnitude * path.TaperAt(element) : double.NaN;

    /// <summary>The smooth envelope that antenna patterns give the path.</summary>
    public static double TaperAt(this PathEstimate path, int element) => path.Envelope.Count > 0 ? path.Envelope[element] : 1;
}
