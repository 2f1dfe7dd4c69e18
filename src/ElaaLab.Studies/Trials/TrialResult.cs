namespace ElaaLab.Studies.Trials;

/// <summary>Names a trial by the index of the study's value and its own, both from 0.</summary>
internal readonly record struct TrialKey(int Value, int Trial);

/// <summary>What one trial showed, as it is stored.</summary>
/// <param name="Key">Which trial it was.</param>
/// <param name="Paths">The true paths, in the scene's order.</param>
/// <param name="Methods">Each method's result, in the study's order.</param>
internal sealed record TrialResult(TrialKey Key, IReadOnlyList<TruePath> Paths, IReadOnlyList<MethodResult> Methods);

/// <summary>A path as it was simulated. Its bound is null where none applies.</summary>
internal sealed record TruePath(double[] Position, double Gain, IReadOnlyList<ElementRange> Blocked, PathBound? Bound);

/// <summary>The least mean squared errors of a path's position and of its gain's magnitude.</summary>
internal sealed record PathBound(double Position, double Gain);

/// <summary>One method's result.</summary>
/// <param name="Count">The number of paths that it reported.</param>
/// <param name="Seconds">The time that it took.</param>
/// <param name="Paths">For each true path, the reported one that was matched to it, or null.</param>
internal sealed record MethodResult(int Count, double Seconds, IReadOnlyList<FoundPath?> Paths);

/// <summary>A path as a method reported it. Its position is null if the method gave it no range.</summary>
internal sealed record FoundPath(double[]? Position, double Gain, IReadOnlyList<ElementRange> Blocked);
