using System.Numerics;
using System.Numerics.Tensors;

namespace ElaaLab.Reports;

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
    private readonly Point3[] offsets;

    public Beamformer(ChannelExcerpt excerpt, ArrayGeometry geometry)
    {
        this.excerpt = excerpt;
        Wavelength = Physics.SpeedOfLight / excerpt.Frequencies[^1];
        Point3 Offset(ElementExcerpt element) => geometry.Positions[element.Index] - geometry.Centre;
        ElementExcerpt[] measured = [.. excerpt.Elements.Where(element => element.Power > 0)];
        ElementExcerpt[] central = [.. measured.Where(element => Offset(element).Length <= WidestRadiusInWavelengths * Wavelength)];
        elements = (central.Length >= 16 ? central : measured).Thin(MostElements);
        offsets = [.. elements.Select(Offset)];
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
        Tone[] tones = [.. Enumerable.Range(0, excerpt.Frequencies.Count).ToArray().Thin((int)Math.Clamp(MostWork / work, 3, MostTones)).Select(Gather)];
        double[][][] pictures = [.. tones[0].Signals.Select(_ => Enumerable.Range(0, rows).Select(_ => new double[columns]).ToArray())];
        Parallel.For(0, rows, new() { CancellationToken = cancellation }, row =>
        {
            var scratch = new float[4 * elements.Length];
            var powers = new double[pictures.Length];
            for (int column = 0; column < columns; column++)
            {
                foreach (Point3 point in points(row, column))
                {
                    Focus(point, tones, scratch, powers);
                    for (int i = 0; i < powers.Length; i++)
                    {
                        pictures[i][row][column] = Math.Max(pictures[i][row][column], powers[i]);
                    }
                }
            }
        });
        return pictures;
    }

    private void Focus(Point3 point, Tone[] tones, Span<float> scratch, double[] powers)
    {
        int count = offsets.Length;
        Span<float> extra = scratch[..count], phase = scratch.Slice(count, count), sin = scratch.Slice(2 * count, count), cos = scratch[(3 * count)..];
        double range = point.Length;
        for (int n = 0; n < count; n++)
        {
            extra[n] = (float)(point.DistanceTo(offsets[n]) - range);
        }

        Array.Clear(powers);
        foreach (Tone tone in tones)
        {
            TensorPrimitives.Multiply(extra, tone.Wavenumber, phase);
            TensorPrimitives.Sin(phase, sin);
            TensorPrimitives.Cos(phase, cos);
            for (int i = 0; i < powers.Length; i++)
            {
                var (real, imaginary) = tone.Signals[i];
                double x = TensorPrimitives.Dot(real, cos) - TensorPrimitives.Dot(imaginary, sin);
                double y = TensorPrimitives.Dot(real, sin) + TensorPrimitives.Dot(imaginary, cos);
                powers[i] += (x.Squared() + y.Squared()) / count / count / tones.Length;
            }
        }
    }

    private Tone Gather(int tone)
    {
        (float[], float[]) Split(Func<ElementExcerpt, Complex[]> signal)
        {
            Complex[] values = [.. elements.Select(element => signal(element)[tone]).Select(value => Complex.IsFinite(value) ? value : 0)];
            return ([.. values.Select(value => (float)value.Real)], [.. values.Select(value => (float)value.Imaginary)]);
        }

        float wavenumber = (float)(2 * Math.PI * excerpt.Frequencies[tone] / Physics.SpeedOfLight);
        return new(wavenumber, excerpt.HasResidual ? [Split(e => e.Measured), Split(e => e.Residual)] : [Split(e => e.Measured)]);
    }

    private sealed record Tone(float Wavenumber, (float[] Real, float[] Imaginary)[] Signals);
}
