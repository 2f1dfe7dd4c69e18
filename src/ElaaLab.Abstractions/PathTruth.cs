using System.Numerics;

namespace ElaaLab;

/// <summary>One path as a simulation made it, for figures and scores. No estimator reads it.</summary>
/// <param name="Position">Where the user or scatterer is.</param>
/// <param name="Length">The way from the user, by the scatterer if any, to the array's centre, in metres.</param>
/// <param name="Gain">The path's value at the array's centre and the mean frequency.</param>
/// <param name="LineOfSight">Whether the path comes straight from the user.</param>
/// <param name="Visible">Whether each element sees the path.</param>
public sealed record PathTruth(Point3 Position, double Length, Complex Gain, bool LineOfSight, IReadOnlyList<bool> Visible);
