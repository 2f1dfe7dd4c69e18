namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>IQ samples at the pilot's rate.</summary>
/// <param name="Name">Where they came from, for messages.</param>
/// <param name="Samples">The element's signal.</param>
internal sealed record IqCapture(string Name, Complex[] Samples)
{
    /// <summary>The signals of further elements, sampled at the same instants.</summary>
    public IReadOnlyList<Complex[]> Others { get; init; } = [];

    public Complex[][] Elements => [Samples, .. Others];

    /// <summary>The reference channel, sampled at the same instants.</summary>
    public Complex[]? Reference { get; init; }

    /// <summary>Whether all channels came in one stream, so that what one loses the others lose too.</summary>
    public bool Interleaved { get; init; }

    /// <summary>The runs of samples between the losses that the source knows of. Every sample keeps its place in time.</summary>
    public IReadOnlyList<Stretch> Stretches { get; init; } = [new(0, Samples.Length)];

    /// <summary>How far the pilot's centre lies above the frequency that the receiver was tuned to, in Hz.</summary>
    public double Detuning { get; init; }

    public bool Clipped { get; init; }
}
