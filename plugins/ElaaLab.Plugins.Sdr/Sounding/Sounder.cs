using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>Turns a capture of the pilot into a response for each subcarrier.</summary>
internal sealed class Sounder(Pilot pilot, Coherence coherence, bool lockedClocks)
{
    /// <summary>The greatest frequency offset that is searched, in subcarriers, if the guard band is as wide.</summary>
    private const int MaxShift = 64;

    private const int DelayOversampling = 8;

    /// <summary>Null if the capture is so broken that no two symbols in a row are whole.</summary>
    public Sounded? Respond(IqCapture capture)
    {
        // The reference is strong even where the element is blocked, and has the same offsets.
        Complex[] guide = capture.Reference ?? (capture.Others is [] ? capture.Samples : capture.Elements.MaxBy(Variance)!);
        double rotation = Math.Tau * ((pilot.Spacing / 2) + capture.Detuning) / pilot.SampleRate;
        Synchronisation Synchronise(Stretch stretch) => Synchronisation.Find(guide, stretch, pilot, rotation, lockedClocks);
        if (UnbrokenPart.Find(capture, pilot, timeMatters: coherence != Coherence.None, Synchronise) is not { Sync: var sync } part)
        {
            return null;
        }

        Complex[] spectrum = Spectrum(sync, guide);
        int reach = lockedClocks || !sync.FoundPilot ? 0 : Math.Min(MaxShift, ((pilot.FftSize - pilot.Points) / 2) + 1);
        int shift = Enumerable.Range(-reach, (2 * reach) + 1).MaxBy(candidate => Smoothness(Subcarriers(spectrum, candidate)));
        Complex[] guideResponse = Subcarriers(spectrum, shift);
        Complex[][] responses =
            [.. capture.Elements.Select(samples => samples == guide ? guideResponse : Subcarriers(Spectrum(sync, samples), shift))];
        responses = coherence switch
        {
            Coherence.Reference => [.. responses.Select(response => response.Zip(guideResponse, Complex.Divide).ToArray())],
            Coherence.ClockAndTrigger => responses,
            _ => WithStrongestPathAtZero(responses),
        };
        return new(responses, sync.FoundPilot && !IsOneTone(spectrum), sync.Symbols, part.Break, part.LostTime && !capture.Interleaved);
    }

    /// <summary>A bare carrier repeats too, and is what a transmitter leaks when it plays nothing.</summary>
    private static bool IsOneTone(Complex[] spectrum)
    {
        double[] power = [.. spectrum.Select(value => value.Magnitude * value.Magnitude)];
        return power.Max() > power.Sum() / 2;
    }

    private static double Variance(Complex[] samples)
    {
        Complex mean = samples.Aggregate(Complex.Add) / samples.Length;
        return samples.Average(sample => Math.Pow((sample - mean).Magnitude, 2));
    }

    /// <summary>
    /// With the right shift a channel changes little from one subcarrier to the next. With a wrong one, the pilot's signs remain.
    /// </summary>
    private static double Smoothness(Complex[] response)
    {
        double score = 0;
        for (int lag = 0; lag < 4; lag++)
        {
            Complex sum = 0;
            for (int k = lag; k < response.Length; k++)
            {
                sum += response[k] * Complex.Conjugate(response[k - lag]);
            }

            score += sum.Magnitude;
        }

        return score;
    }

    /// <summary>
    /// Without a time reference the delay is arbitrary. This at least lines up the delay profiles of all captures. The elements of
    /// one capture are shifted together, and turned so that the path has no phase at the first, which lines up their snapshots.
    /// </summary>
    private static Complex[][] WithStrongestPathAtZero(Complex[][] responses)
    {
        double[] power = new double[BitOperations.RoundUpToPowerOf2((uint)responses[0].Length) * DelayOversampling];
        foreach (Complex[] response in responses)
        {
            var profile = new Complex[power.Length];
            response.CopyTo(profile, 0);
            Fourier.Inverse(profile, FourierOptions.NoScaling);
            power = [.. power.Zip(profile, (sum, value) => sum + (value.Magnitude * value.Magnitude))];
        }

        double At(int index) => Math.Sqrt(power[(index + power.Length) % power.Length]);
        int peak = Enumerable.Range(0, power.Length).MaxBy(At);
        double curvature = (2 * At(peak)) - At(peak - 1) - At(peak + 1);
        double delay = (peak + (curvature > 0 ? (At(peak + 1) - At(peak - 1)) / (2 * curvature) : 0)) / power.Length;
        Complex[] Shifted(Complex[] response, double phase) =>
            [.. response.Select((value, k) => value * Complex.FromPolarCoordinates(1, (Math.Tau * delay * k) - phase))];
        double common = responses.Length > 1 ? Shifted(responses[0], 0).Aggregate(Complex.Add).Phase : 0;
        return [.. responses.Select(response => Shifted(response, common))];
    }

    private static Complex[] Spectrum(Synchronisation sync, Complex[] samples)
    {
        Complex[] spectrum = sync.MeanSymbol(samples);
        Fourier.Forward(spectrum, FourierOptions.NoScaling);
        return spectrum;
    }

    private Complex[] Subcarriers(Complex[] spectrum, int shift) =>
        [.. Enumerable.Range(0, pilot.Points).Select(
            k => spectrum[pilot.Bin(k + shift)] * (Pilot.Sign(k) / (pilot.Amplitude * pilot.FftSize)))];
}

/// <summary>What a capture gave.</summary>
/// <param name="Responses">For each element, a value for each subcarrier.</param>
/// <param name="FoundPilot">Whether the symbols repeat more than noise would, and are more than one tone.</param>
/// <param name="Symbols">How many were averaged.</param>
/// <param name="Break">The sample at which the capture is broken, if it is.</param>
/// <param name="LostTime">Whether the break has made the response's delay and phase wrong.</param>
internal sealed record Sounded(Complex[][] Responses, bool FoundPilot, int Symbols, int? Break, bool LostTime);
