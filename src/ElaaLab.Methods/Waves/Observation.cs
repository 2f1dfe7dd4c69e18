namespace ElaaLab.Methods.Waves;

/// <summary>The samples y that a method fits. A sweep is either whole or left out, and one that is left out holds zeros.</summary>
internal sealed class Observation
{
    private readonly Complex[] samples;
    private readonly bool[] measured;

    /// <summary>Takes samples indexed [snapshot, element, tone], and which sweeps count, indexed [snapshot, element].</summary>
    public Observation(WaveModel model, Complex[] samples, bool[]? measured = null)
    {
        Model = model;
        this.samples = samples;
        this.measured = measured ?? [.. Enumerable.Repeat(true, samples.Length / model.Tones)];
        Count = this.measured.Count(m => m) * model.Tones;
        Energy = Vectors.Energy(samples);
    }

    public WaveModel Model { get; }

    public int Snapshots => measured.Length / Elements;

    public int Elements => Model.Elements;

    public int Tones => Model.Tones;

    /// <summary>The number of samples that count.</summary>
    public int Count { get; }

    public double Energy { get; }

    /// <summary>The number of sweeps that were left out although a part of them was measured.</summary>
    public int BrokenSweeps { get; private init; }

    public ReadOnlySpan<Complex> Samples => samples;

    /// <summary>Leaves out the tones that were never measured, and then each sweep with a gap.</summary>
    public static Observation Of(ChannelData channel)
    {
        int width = channel.Frequencies.Count, sweeps = channel.Samples.Length / width, broken = 0;
        bool Has(int sweep, int tone) => Complex.IsFinite(channel.Samples[(sweep * width) + tone]);

        int[] tones = [.. Enumerable.Range(0, width).Where(k => Enumerable.Range(0, sweeps).Any(sweep => Has(sweep, k)))];
        var samples = new Complex[sweeps * tones.Length];
        var measured = new bool[sweeps];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            int present = tones.Count(k => Has(sweep, k));
            measured[sweep] = present == tones.Length;
            broken += present > 0 && !measured[sweep] ? 1 : 0;
            for (int k = 0; measured[sweep] && k < tones.Length; k++)
            {
                samples[(sweep * tones.Length) + k] = channel.Samples[(sweep * width) + tones[k]];
            }
        }

        var model = new WaveModel(channel.Geometry, tones.Select(k => channel.Frequencies[k]), channel.Frequencies.Average());
        return new(model, samples, measured) { BrokenSweeps = broken };
    }

    public bool IsMeasured(int snapshot, int element) => measured[(snapshot * Elements) + element];

    public int SweepsAt(int element)
    {
        int sweeps = 0;
        for (int t = 0; t < Snapshots; t++)
        {
            sweeps += IsMeasured(t, element) ? 1 : 0;
        }

        return sweeps;
    }

    public ReadOnlySpan<Complex> Sweep(int snapshot, int element) => samples.AsSpan(((snapshot * Elements) + element) * Tones, Tones);

    /// <summary>What is left when the paths are taken away.</summary>
    public Observation Less(IEnumerable<FittedPath> paths)
    {
        Complex[] rest = [.. samples];
        foreach (FittedPath path in paths)
        {
            for (int sweep = 0; sweep < measured.Length; sweep++)
            {
                if (measured[sweep])
                {
                    Vectors.AddScaled(
                        rest.AsSpan(sweep * Tones, Tones), -path.Wave.Gain * path.Amplitude[sweep], path.ResponseAt(sweep % Elements));
                }
            }
        }

        return new(Model, rest, measured);
    }

    /// <summary>The sum over snapshots, weighted to match a path with these amplitudes, indexed [element, tone].</summary>
    public Complex[] Matched(Complex[] amplitude)
    {
        var sum = new Complex[Elements * Tones];
        for (int sweep = 0; sweep < measured.Length; sweep++)
        {
            Vectors.AddScaled(
                sum.AsSpan(sweep % Elements * Tones, Tones), Complex.Conjugate(amplitude[sweep]), samples.AsSpan(sweep * Tones, Tones));
        }

        return sum;
    }

    /// <summary>The amplitudes of a path that nothing blocks.</summary>
    public Complex[] Unblocked() => [.. Enumerable.Repeat(Complex.One, measured.Length)];
}
