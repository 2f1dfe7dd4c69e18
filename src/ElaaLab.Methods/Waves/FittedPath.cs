namespace ElaaLab.Methods.Waves;

/// <summary>One path as a method models it: gain times amplitude times response.</summary>
/// <param name="Wave">Its geometry and its gain (g).</param>
/// <param name="Response">Its steering vector (h), indexed [element, tone].</param>
/// <param name="Amplitude">Its amplitudes (alpha), indexed [snapshot, element].</param>
/// <param name="Visible">Whether each element sees it (b).</param>
internal sealed record FittedPath(Wave Wave, Complex[] Response, Complex[] Amplitude, bool[] Visible)
{
    /// <summary>A path that every element sees, and whose wave is still to be found.</summary>
    public static FittedPath Unblocked(Observation data) => new(default, [], data.Unblocked(), [.. Enumerable.Repeat(true, data.Elements)]);

    public FittedPath With(Wave wave, WaveModel model) => this with { Wave = wave, Response = model.Response(wave) };

    public FittedPath WithGain(Complex gain) => this with { Wave = Wave with { Gain = gain } };

    public ReadOnlySpan<Complex> ResponseAt(int element)
    {
        int tones = Response.Length / Visible.Length;
        return Response.AsSpan(element * tones, tones);
    }

    public Complex AmplitudeAt(int snapshot, int element) => Amplitude[(snapshot * Visible.Length) + element];
}
