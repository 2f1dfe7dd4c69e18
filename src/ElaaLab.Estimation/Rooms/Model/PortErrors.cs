namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>Each element's complex gain G, with a Gaussian prior on its logarithm.</summary>
/// <param name="Log">log G: nepers and radians.</param>
/// <param name="AmplitudeVariance">The prior's variance of the real part.</param>
/// <param name="PhaseVariance">The prior's variance of the imaginary part.</param>
internal sealed record PortErrors(ComplexVector Log, double AmplitudeVariance, double PhaseVariance)
{
    public ComplexVector Gains => ComplexVector.Cis(Log.Imaginary()) * Log.Real().Exp();

    /// <summary>The prior's cost in nats.</summary>
    public double Cost => ((Log.Real().Dot(Log.Real()) / AmplitudeVariance) + (Log.Imaginary().Dot(Log.Imaginary()) / PhaseVariance)) / 2;

    public PortErrors Moved(ComplexVector step) => this with { Log = Log + step };
}
