namespace ElaaLab.Methods.Search;

/// <summary>Finds the strongest wave in a field indexed [element, tone], closely enough for a descent to take over.</summary>
internal sealed class WaveSearch
{
    private const int MostDelays = 4, MostSimultaneousTones = 32;

    private readonly WaveModel model;
    private readonly PolarDictionary dictionary;
    private readonly CancellationToken cancellation;

    /// <summary>The middle of the band, over which one steering vector serves although the beam squints.</summary>
    private readonly Range band;

    public WaveSearch(WaveModel model, CancellationToken cancellation)
    {
        (this.model, this.cancellation) = (model, cancellation);
        band = DelayScan.Middle(model.WavenumberOffsets, Math.PI / model.Geometry.Aperture, DelayScan.MostTones);
        dictionary = PolarDictionary.For(model, model.Wavenumber + model.WavenumberOffsets[band].Average());
    }

    /// <summary>The wave that matches best with its tones added in phase.</summary>
    public Wave Coherent(Complex[] field)
    {
        double[] wavenumbers = model.WavenumberOffsets[band];
        Complex[] AtDelay(Complex[] delay) =>
            [.. Enumerable.Range(0, model.Elements).Select(n => Vectors.Inner(delay, field.AsSpan(n * model.Tones, model.Tones)[band]))];

        Complex[][] taps = [.. DelayScan.Lengths(wavenumbers).Select(length => AtDelay(DelayScan.Delay(wavenumbers, length)))];
        double[] power = [.. taps.Select(tap => Vectors.Energy(tap))];
        IEnumerable<int> peaks = Enumerable.Range(0, taps.Length)
            .Where(i => power[i] >= power[(i + 1) % taps.Length] && power[i] >= power[(i + taps.Length - 1) % taps.Length])
            .OrderByDescending(i => power[i]).Take(MostDelays);
        Wave wave = dictionary.Strongest([.. peaks.Select(i => taps[i])], simultaneous: false, cancellation);

        Complex[] response = model.Response(wave), beam = new Complex[model.Tones];
        for (int i = 0; i < field.Length; i++)
        {
            beam[i % model.Tones] += Complex.Conjugate(response[i]) * field[i];
        }

        return wave with { Length = DelayScan.Strongest(model.WavenumberOffsets, beam) };
    }

    /// <summary>The direction and curvature that match best with the tones added in power, as simultaneous OMP does.</summary>
    public Wave Simultaneous(Complex[] field)
    {
        var (first, count) = band.GetOffsetAndLength(model.Tones);
        int used = Math.Min(count, MostSimultaneousTones);
        Complex[][] tones = [.. Enumerable.Range(first + ((count - used) / 2), used)
            .Select(k => Enumerable.Range(0, model.Elements).Select(n => field[(n * model.Tones) + k]).ToArray())];
        return dictionary.Strongest(tones, simultaneous: true, cancellation);
    }
}
