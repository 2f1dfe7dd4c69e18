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
        Complex[] guide = capture.Reference ?? capture.Samples;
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
        Complex[] response = coherence switch
        {
            Coherence.Reference => [.. Subcarriers(Spectrum(sync, capture.Samples), shift).Zip(guideResponse, Complex.Divide)],
            Coherence.ClockAndTrigger => guideResponse,
            _ => WithStrongestPathAtZero(guideResponse),
        };
        return new(response, sync.FoundPilot, sync.Symbols, part.Break, part.LostTime && !capture.Interleaved);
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

    /// <summary>Without a time reference the delay is arbitrary. This at least lines up the delay profiles of all sweeps.</summary>
    private static Complex[] WithStrongestPathAtZero(Complex[] response)
    {
        var profile = new Complex[BitOperations.RoundUpToPowerOf2((uint)response.Length) * DelayOversampling];
        response.CopyTo(profile, 0);
        Fourier.Inverse(profile, FourierOptions.NoScaling);
        double At(int index) => profile[(index + profile.Length) % profile.Length].Magnitude;
        int peak = Enumerable.Range(0, profile.Length).MaxBy(At);
        double curvature = (2 * At(peak)) - At(peak - 1) - At(peak + 1);
        double delay = (peak + (curvature > 0 ? (At(peak + 1) - At(peak - 1)) / (2 * curvature) : 0)) / profile.Length;
        return [.. response.Select((value, k) => value * Complex.FromPolarCoordinates(1, Math.Tau * delay * k))];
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
/// <param name="Response">A value for each subcarrier.</param>
/// <param name="FoundPilot">Whether the symbols repeat more than noise would.</param>
/// <param name="Symbols">How many were averaged.</param>
/// <param name="Break">The sample at which the capture is broken, if it is.</param>
/// <param name="LostTime">Whether the break has made the response's delay and phase wrong.</param>
internal sealed record Sounded(Complex[] Response, bool FoundPilot, int Symbols, int? Break, bool LostTime);
