using System.Numerics;
using System.Runtime.CompilerServices;

namespace ElaaLab.Reports.Analysis;

/// <summary>
/// Focuses the array on points in space, with spherical waves. Power is averaged over a few tones across the band, so a range
/// is told by curvature alone and cable delay does no harm. A lone path of gain g peaks at |g|².
/// </summary>
internal sealed class Beamformer
{
    private const int MostElements = 1024, MostTones = 16;

    /// <summary>Points times elements times tones: about a second's work.</summary>
    private const double MostWork = 4e8;

    /// <summary>A wider aperture has beams so narrow that they would slip between the angles scanned.</summary>
    private const double WidestRadiusInWavelengths = 250;

    private readonly ChannelExcerpt excerpt;
    private readonly ElementExcerpt[] elements;
    private readonly Vector<float>[] xs, ys, zs;

    public Beamformer(ChannelExcerpt excerpt, ArrayGeometry geometry)
    {
        this.excerpt = excerpt;
        Wavelength = Physics.SpeedOfLight / excerpt.Frequencies[^1];
        Point3 Offset(ElementExcerpt element) => geometry.Positions[element.Index] - geometry.Centre;
        ElementExcerpt[] measured = [.. excerpt.Elements.Where(element => element.Power > 0)];
        ElementExcerpt[] central = [.. measured.Where(element => Offset(element).Length <= WidestRadiusInWavelengths * Wavelength)];
        elements = (central.Length >= 16 ? central : measured).Thin(MostElements);
        Point3[] offsets = [.. elements.Select(Offset)];
        (xs, ys, zs) = (Pack(offsets.Select(p => p.X)), Pack(offsets.Select(p => p.Y)), Pack(offsets.Select(p => p.Z)));
        Beamwidth = Wavelength / (2 * offsets.Max(offset => offset.Length));
    }

    public double Wavelength { get; }

    /// <summary>In radians, at its narrowest.</summary>
    public double Beamwidth { get; }

    public int ElementCount => elements.Length;

    /// <summary>
    /// The measured and, if there is one, the residual power in each cell of a picture, as [row][column].
    /// A cell shows the strongest of its <paramref name="points"/>, which are relative to the array's centre.
    /// </summary>
    public double[][][] Scan(int rows, int columns, Func<int, int, Point3[]> points, CancellationToken cancellation)
    {
        double work = (double)rows * columns * points(0, 0).Length * elements.Length;
        Tone[] tones = [.. Enumerable.Range(0, excerpt.Frequencies.Count).ToArray()
            .Thin((int)Math.Clamp(MostWork / work, 3, MostTones)).Select(Gather)];
        double[][][] pictures = [.. Enumerable.Range(0, excerpt.HasResidual ? 2 : 1)
            .Select(_ => Enumerable.Range(0, rows).Select(_ => new double[columns]).ToArray())];

        // One core is left to any campaign that is running.
        int threads = Math.Max(1, Environment.ProcessorCount - 1);
        Parallel.For(0, rows, new() { CancellationToken = cancellation, MaxDegreeOfParallelism = threads }, row =>
        {
            var extras = new Vector<float>[xs.Length];
            var powers = new double[2];
            for (int column = 0; column < columns; column++)
            {
                foreach (Point3 point in points(row, column))
                {
                    Array.Clear(powers);
                    FindExtras(point, extras);
                    Array.ForEach(tones, tone => AddPowers(tone, extras, powers));
                    for (int i = 0; i < pictures.Length; i++)
                    {
                        pictures[i][row][column] = Math.Max(pictures[i][row][column], powers[i] / tones.Length);
                    }
                }
            }
        });
        return pictures;
    }

    /// <summary>One tone's power for each signal. A report is made once, so this is compiled in full before its first call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPowers(Tone tone, ReadOnlySpan<Vector<float>> extras, Span<double> powers)
    {
        Vector<float> measuredX = default, measuredY = default, residualX = default, residualY = default;
        for (int block = 0; block < extras.Length; block++)
        {
            var (sin, cos) = SinCosOfTurns(extras[block] * tone.TurnsPerMetre);
            measuredX += (tone.Measured.Real[block] * cos) - (tone.Measured.Imaginary[block] * sin);
            measuredY += (tone.Measured.Real[block] * sin) + (tone.Measured.Imaginary[block] * cos);
            residualX += (tone.Residual.Real[block] * cos) - (tone.Residual.Imaginary[block] * sin);
            residualY += (tone.Residual.Real[block] * sin) + (tone.Residual.Imaginary[block] * cos);
        }

        powers[0] += ((double)Vector.Sum(measuredX)).Squared() + ((double)Vector.Sum(measuredY)).Squared();
        powers[1] += ((double)Vector.Sum(residualX)).Squared() + ((double)Vector.Sum(residualY)).Squared();
    }

    /// <summary>
    /// Good to 1e-4, from the series for half the angle, and several times as quick as <see
    /// cref="Vector.SinCos(Vector{float})"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Sin, Vector<float> Cos) SinCosOfTurns(Vector<float> turns)
    {
        Vector<float> one = Vector<float>.One, half = (turns - Vector.Round(turns)) * MathF.PI, square = half * half;
        Vector<float> sin =
            half * (one - (square * (1f / 6) * (one - (square * (1f / 20) * (one - (square * (1f / 42) * (one - (square * (1f / 72)))))))));
        Vector<float> cos =
            one - (square * (1f / 2) * (one - (square * (1f / 12) * (one - (square * (1f / 30) * (one - (square * (1f / 56))))))));
        return (2 * sin * cos, (cos * cos) - (sin * sin));
    }

    /// <summary>Values in vectors, the last filled up with zeros.</summary>
    private static Vector<float>[] Pack(IEnumerable<double> values) =>
        [.. values.Select(value => (float)value).Chunk(Vector<float>.Count)
            .Select(chunk => new Vector<float>([.. chunk, .. new float[Vector<float>.Count]]))];

    /// <summary>
    /// How much farther each element is from the point than the centre is, in a form that keeps its digits at long range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindExtras(Point3 point, Span<Vector<float>> extras)
    {
        var range = new Vector<float>((float)point.Length);
        for (int block = 0; block < extras.Length; block++)
        {
            Vector<float> x = xs[block], y = ys[block], z = zs[block];
            Vector<float> squares =
                (x * x) + (y * y) + (z * z) - (2 * ((x * (float)point.X) + (y * (float)point.Y) + (z * (float)point.Z)));
            extras[block] = squares / (range + Vector.SquareRoot(Vector.Abs((range * range) + squares)));
        }
    }

    private Tone Gather(int tone)
    {
        Signal Split(Func<ElementExcerpt, Complex> sample)
        {
            Complex[] values = [.. elements.Select(sample).Select(value => Complex.IsFinite(value) ? value / elements.Length : 0)];
            return new(Pack(values.Select(value => value.Real)), Pack(values.Select(value => value.Imaginary)));
        }

        float turnsPerMetre = (float)(excerpt.Frequencies[tone] / Physics.SpeedOfLight);
        return new(turnsPerMetre, Split(e => e.Measured[tone]), Split(e => excerpt.HasResidual ? e.Residual[tone] : 0));
    }

    private sealed record Signal(Vector<float>[] Real, Vector<float>[] Imaginary);

    private sealed record Tone(float TurnsPerMetre, Signal Measured, Signal Residual);
}
