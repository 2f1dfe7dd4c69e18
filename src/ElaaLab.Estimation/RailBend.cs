namespace ElaaLab.Estimation;

/// <summary>How far a line array is bent from its stated positions. The bend has no mean and no tilt, which no wave could show.</summary>
/// <param name="Offsets">Each element's true position less its stated one.</param>
/// <param name="Sag">How far the middle lies ahead of the line between the ends, in metres.</param>
/// <param name="SagSigma">The standard error of <paramref name="Sag"/>.</param>
public sealed record RailBend(IReadOnlyList<Point3> Offsets, double Sag, double SagSigma);
