using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// A spherical wave of unit gain as each element receives it, and all that the data says about it. It is the paper's h:
/// h_nk = (d / d_n) exp(-j k_c (d_n - d)) exp(-j (k - k_c) (length + d_n - d)), times any taper and spectrum. An element sees it as
/// one amplitude at one delay, so its whole sweep reduces to two numbers, and nothing after this loops over tones.
/// </summary>
internal sealed class Wave
{
    public Wave(Problem problem, Source source, Taper taper, Spectrum spectrum)
    {
        Observation data = problem.Data;
        (Source, Taper, Spectrum) = (source, taper, spectrum);
        (Excess, Spreading) = Wavefront.Of(data, source);
        RealVector size = taper.Values is { } envelope ? Spreading * envelope : Spreading;
        Amplitude = ComplexVector.Cis(Excess * -data.Band.Carrier) * size;
        Power = size * size;
        Delay = Excess + source.Length;
        (Match, MatchSlope) = data.Sweeps.Correlate(Delay, spectrum, problem.Workers);
    }

    public Source Source { get; }

    public Taper Taper { get; }

    public Spectrum Spectrum { get; }

    /// <summary>d_n - d: the way travelled beyond that to the centre.</summary>
    public RealVector Excess { get; }

    /// <summary>d / d_n.</summary>
    public RealVector Spreading { get; }

    /// <summary>The value at the carrier.</summary>
    public ComplexVector Amplitude { get; }

    /// <summary>The squared magnitude of <see cref="Amplitude"/>.</summary>
    public RealVector Power { get; }

    /// <summary>The delay in metres.</summary>
    public RealVector Delay { get; }

    /// <summary>s^H y: the sweep's inner product with the wave's signature.</summary>
    public ComplexVector Match { get; }

    /// <summary>The derivative of <see cref="Match"/> by the delay.</summary>
    public ComplexVector MatchSlope { get; }

    /// <summary>The wave's signature s at one element and tone.</summary>
    public Complex Signature(Band band, int element, int tone) =>
        Spectrum[tone] * Complex.FromPolarCoordinates(1, -band.Offsets[tone] * Delay[element]);

    /// <summary>|h^H h'| / (|h| |h'|) over all tones and the elements that have a weight of 1: from 0 for unlike waves to 1.</summary>
    public double Coherence(Wave other, Observation data, RealVector weights)
    {
        ComplexVector overlap = data.Band.OverlapOf(Spectrum, other.Spectrum).At(Delay - other.Delay);
        weights *= data.Present;
        return Amplitude.ConjugateTimes(overlap * other.Amplitude).Dot(weights).Magnitude
            / (data.Band.Count * Math.Sqrt(Power.Dot(weights) * other.Power.Dot(weights)));
    }

    /// <summary>The wave with the same taper and spectrum from another source, or in other data.</summary>
    public Wave From(Problem problem, Source source) => new(problem, source, Taper, Spectrum);
}
