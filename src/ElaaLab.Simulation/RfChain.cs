namespace ElaaLab.Simulation;

/// <summary>What lies between the antennas and the analyser's samples. By default, nothing.</summary>
public sealed record RfChain
{
    /// <summary>Sets the ports' errors. It is apart from the scene's, so that one calibration serves many scenes.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The delay that all ports share, in seconds.</summary>
    [Unit("s"), Range(0.0, 1.0)]
    public double CableDelay { get; init; }

    /// <summary>Each port's cable adds a delay between zero and this, in seconds.</summary>
    [Unit("s"), Range(0.0, 1.0)]
    public double PortDelay { get; init; }

    /// <summary>Each port's gain is within plus or minus this, in dB.</summary>
    [Unit("dB"), Range(0.0, 100.0)]
    public double PortGain { get; init; }

    /// <summary>Each port's phase is within plus or minus this, in radians.</summary>
    [Unit("rad")]
    public double PortPhase { get; init; }

    /// <summary>How far the phase has moved by the end of each point's scan, in radians. It does not move evenly.</summary>
    [Unit("rad")]
    public double Drift { get; init; }

    /// <summary>The size of the directivity and source match at the analyser's two ports.</summary>
    [Range(0.0, 0.5)]
    public double Mismatch { get; init; }

    /// <summary>The SNR on a calibration standard in dB, which is far stronger than a path through the air.</summary>
    [Unit("dB"), Range(-100.0, 300.0)]
    public double CalibrationSnr { get; init; } = 50;

    /// <summary>Whether a measured delay is more than the way through the air.</summary>
    public bool AddsDelay => CableDelay != 0 || PortDelay != 0;

    /// <summary>The response of the cables and of one port of the switch, when <paramref name="progress"/> of the scan is done.</summary>
    internal Complex[] Transmission(int port, double progress, IReadOnlyList<double> frequencies)
    {
        var random = new KeyedRandom("port", Seed, port);
        double gain = Math.Pow(10, PortGain * random.Centred() / 20), delay = CableDelay + (PortDelay * random.Uniform());
        double phase = (PortPhase * random.Centred()) + (Drift * (progress + (0.2 * Math.Sin(Math.Tau * progress))));
        return [.. frequencies.Select(f => Complex.FromPolarCoordinates(gain, phase - (Math.Tau * f * delay)))];
    }

    /// <summary>
    /// What the analyser shows of a symmetric two-port with the cable before port 2: the eight-term error model, without switch terms.
    /// </summary>
    internal Complex ThroughErrorBoxes(string parameter, Complex reflection, Complex passed, Complex cable, double frequency)
    {
        Complex transmission = passed * cable, reflection2 = reflection * cable * cable;
        if (Mismatch == 0)
        {
            return parameter switch { "S11" => reflection, "S22" => reflection2, _ => transmission };
        }

        Complex match1 = Mismatch * Term(0, frequency), match2 = Mismatch * Term(1, frequency);
        Complex determinant = (reflection * reflection2) - (transmission * transmission);
        Complex loop = 1 - (match1 * reflection) - (match2 * reflection2) + (match1 * match2 * determinant);
        Complex tracking1 = 1 + (Mismatch * Term(2, frequency)), tracking2 = 1 + (Mismatch * Term(3, frequency));
        return parameter switch
        {
            "S11" => (Mismatch * Term(4, frequency)) + (tracking1 * tracking1 * (reflection - (match2 * determinant)) / loop),
            "S22" => (Mismatch * Term(5, frequency)) + (tracking2 * tracking2 * (reflection2 - (match1 * determinant)) / loop),
            _ => tracking1 * tracking2 * transmission / loop,
        };
    }

    /// <summary>A unit reflection from up to a nanosecond away.</summary>
    private Complex Term(int number, double frequency)
    {
        var random = new KeyedRandom("term", Seed, number);
        return Complex.FromPolarCoordinates(1, Math.Tau * (random.Uniform() - (frequency * 1e-9 * random.Uniform())));
    }
}
