namespace ElaaLab.Simulation.Propagation;

/// <summary>
/// One draw of diffuse multipath over a band: a Gaussian amplitude for each of many plane waves at each of many delays. A wave's phase
/// across the array is that of the band's centre.
/// </summary>
internal sealed class DiffuseField
{
    /// <summary>After this many decay times, under 0.1 % of the power is left.</summary>
    private const double Span = 7;

    /// <summary>With two waves for each element and two delays for each resolution, no single one stands out.</summary>
    private const int Oversampling = 2;

    /// <summary>The limits of either count. The upper one keeps the amplitudes to 64 MB.</summary>
    private const int Fewest = 64, Most = 2048;

    private readonly Point3[] waveVectors;
    private readonly (double Delay, Complex[] Amplitudes)[] taps;

    public DiffuseField(Scene scene, SceneDiffuse diffuse, ArrayGeometry array, (double Low, double High) band)
    {
        var random = new KeyedRandom("diffuse", scene.Seed);
        double wavenumber = Math.PI * (band.Low + band.High) / Physics.SpeedOfLight;
        waveVectors = [.. Enumerable.Range(0, Count(array.Count))
            .Select(_ => Point3.FromPolar(wavenumber, Math.Tau * random.Uniform(), Math.Asin(random.Centred())))];

        int delays = Count(Span * diffuse.Decay * (band.High - band.Low));
        double[] decays = [.. Enumerable.Range(0, delays).Select(tap => (tap + 0.5) * Span / delays)];
        double power = scene.User.Gain * scene.User.Gain * Math.Pow(10, diffuse.Power / 10);
        double firstPower = power / waveVectors.Length / decays.Sum(decay => Math.Exp(-decay));
        double onset = scene.User.Locate(array).DistanceTo(array.Centre) / Physics.SpeedOfLight;
        taps = [.. decays.Select(decay =>
            (onset + (decay * diffuse.Decay), Array.ConvertAll(waveVectors, _ => random.Gaussian(firstPower * Math.Exp(-decay)))))];
        Band = band;
    }

    public (double Low, double High) Band { get; }

    public void AddTo(Complex[] sweep, Point3 position, IReadOnlyList<double> frequencies)
    {
        Complex[] phases = Array.ConvertAll(waveVectors, wave => Complex.FromPolarCoordinates(1, wave.Dot(position)));
        foreach (var (delay, amplitudes) in taps)
        {
            Complex tap = 0;
            for (int wave = 0; wave < phases.Length; wave++)
            {
                tap += amplitudes[wave] * phases[wave];
            }

            for (int k = 0; k < sweep.Length; k++)
            {
                sweep[k] += tap * Complex.FromPolarCoordinates(1, -Math.Tau * frequencies[k] * delay);
            }
        }
    }

    private static int Count(double resolved) => (int)Math.Clamp(Oversampling * resolved, Fewest, Most);
}
