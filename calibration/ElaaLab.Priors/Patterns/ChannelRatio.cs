using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ElaaLab.Priors.Patterns;

/// <summary>
/// Measures an obstacle's shadow as the factor that takes the clear channel to the obstructed one, at each element.
/// It needs no model of the scene and no calibration.
/// </summary>
internal sealed class ChannelRatio
{
    /// <summary>The clear channel is weak below this many times its noise power (6 dB).</summary>
    public const double AboveNoise = 4;

    /// <summary>It is also weak below this share of its median power (-20 dB), where a fade makes the ratio erratic.</summary>
    private const double BelowMedian = 0.01;

    private readonly ChannelData obstructed;

    /// <summary>The clear channel's mean over its snapshots, indexed [element][frequency], and how many each mean took.</summary>
    private readonly (Complex[] Mean, int Count)[] clear;

    private readonly double medianPower;

    public ChannelRatio(ChannelData obstructed, ChannelData clear)
    {
        this.obstructed = obstructed;
        this.clear = [.. Elements.Select(n => Mean(Sweeps(clear, n), clear.Frequencies.Count))];
        medianPower = this.clear.SelectMany(element => element.Mean).Where(Complex.IsFinite)
            .Select(value => value.MagnitudeSquared()).Median();
        NoiseVariance = NoiseBetweenSnapshots(clear) ?? NoiseAcrossFrequency() ?? 0;
    }

    /// <summary>The noise power of one sample.</summary>
    public double NoiseVariance { get; }

    private IEnumerable<int> Elements => Enumerable.Range(0, obstructed.Geometry.Count);

    public AmplitudePattern ToPattern()
    {
        Amplitude[][] snapshots = [.. Elements.Select(
            n => Sweeps(obstructed, n).Select(sweep => Ratio(n, sweep)).Where(a => a.IsKnown).ToArray())];
        Amplitude[] means = [.. snapshots.Select((each, n) => each.Length == 0 ? Amplitude.Unknown : Combine(each, clear[n].Count))];
        return new(obstructed.Geometry.Neighbours, Amplitude.Aligned(means), LeaksAfresh(snapshots, means) ? obstructed.Snapshots : 1);
    }

    private static Complex[][] Sweeps(ChannelData channel, int element) =>
        [.. Enumerable.Range(0, channel.Snapshots).Select(t => channel.Sweep(t, element).ToArray()).Where(s => s.Any(Complex.IsFinite))];

    private static (Complex[] Mean, int Count) Mean(Complex[][] sweeps, int frequencies)
    {
        Complex At(int k) => sweeps.Length == 0 ? Complex.NaN : Sum(sweeps.Select(sweep => sweep[k])) / sweeps.Length;

        return ([.. Enumerable.Range(0, frequencies).Select(At)], sweeps.Length);
    }

    private static Complex Sum(IEnumerable<Complex> values) => values.Aggregate(Complex.Zero, Complex.Add);

    /// <summary>
    /// The snapshots' noise averages down. The clear channel's own noise is common to them, and scales with the amplitude.
    /// </summary>
    private static Amplitude Combine(Amplitude[] snapshots, int clearSnapshots)
    {
        Complex mean = Sum(snapshots.Select(a => a.Value)) / snapshots.Length;
        double visible = mean.Magnitude > 0.5 ? 1 : 0;
        return new(mean, snapshots.Average(a => a.NoiseVariance) * ((1.0 / snapshots.Length) + (visible / clearSnapshots)));
    }

    /// <summary>
    /// Whether the amplitudes in the shadows change between snapshots by more than their means stray from 0, noise aside.
    /// </summary>
    private static bool LeaksAfresh(Amplitude[][] snapshots, Amplitude[] means) => snapshots.Zip(means)
        .Where(element => element.First.Length > 1 && element.Second.Value.Magnitude < 0.5)
        .Sum(element =>
        {
            var (each, mean) = element;
            double change = (each.Sum(a => (a.Value - mean.Value).MagnitudeSquared()) / (each.Length - 1)) - each[0].NoiseVariance;
            return change - Math.Max(0, mean.Value.MagnitudeSquared() - mean.NoiseVariance);
        }) > 0;

    /// <summary>
    /// The median of the elements' noise powers, each from so many complex samples, corrected for the median's shortfall.
    /// </summary>
    private static double? Typical(IEnumerable<(double Energy, int Samples)> residuals)
    {
        double[] powers = [.. residuals.Where(r => r.Samples > 0).Select(r => r.Energy / (r.Samples - (1.0 / 3)))];
        return powers.Length == 0 ? null : powers.Median();
    }

    private double? NoiseBetweenSnapshots(ChannelData channel) => Typical(Elements.Select(n =>
    {
        double[] errors = [.. Sweeps(channel, n).SelectMany(sweep => sweep.Zip(clear[n].Mean, (a, b) => (a - b).MagnitudeSquared()))
            .Where(double.IsFinite)];
        return (errors.Sum(), errors.Length - clear[n].Mean.Count(Complex.IsFinite));
    }));

    /// <summary>What is left when the obstructed sweep is fitted as a multiple of the clear one, with the noise of both.</summary>
    private double? NoiseAcrossFrequency() => Typical(Elements.SelectMany(n => Sweeps(obstructed, n), (n, sweep) =>
    {
        var pairs = sweep.Zip(clear[n].Mean).Where(pair => Complex.IsFinite(pair.First * pair.Second)).ToArray();
        double a = pairs.Sum(pair => pair.First.MagnitudeSquared()), b = pairs.Sum(pair => pair.Second.MagnitudeSquared());
        double shared = Sum(pairs.Select(pair => pair.First * Complex.Conjugate(pair.Second))).MagnitudeSquared();
        return (Math.Max(0, (a + b - Math.Sqrt(((a - b) * (a - b)) + (4 * shared))) / 2), pairs.Length - 1);
    }));

    /// <summary>The least-squares factor for one sweep, over the frequencies at which the clear channel is not weak.</summary>
    private Amplitude Ratio(int element, Complex[] sweep)
    {
        var (mean, count) = clear[element];
        double clearNoise = NoiseVariance / count, weak = Math.Max(AboveNoise * clearNoise, BelowMedian * medianPower);
        if (!(mean.Where(Complex.IsFinite).Select(value => value.MagnitudeSquared()).Mean() > weak))
        {
            return Amplitude.Unknown;
        }

        var strong = sweep.Zip(mean).Where(pair => Complex.IsFinite(pair.First) && pair.Second.MagnitudeSquared() > weak).ToArray();
        double power = strong.Sum(pair => pair.Second.MagnitudeSquared()), signal = power - (strong.Length * clearNoise);
        Complex shared = Sum(strong.Select(pair => pair.First * Complex.Conjugate(pair.Second)));
        return new(shared / signal, NoiseVariance * power / (signal * signal));
    }
}
