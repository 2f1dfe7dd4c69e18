namespace ElaaLab.Methods.Waves;

/// <summary>The derivative of a wave at one element by one unknown: its response times (Constant + PerWavenumber * offset).</summary>
internal readonly record struct Slope(Complex Constant, Complex PerWavenumber);

/// <summary>The paper's steering vectors h and their derivatives, referred to the array's centre and one frequency.</summary>
internal sealed class WaveModel
{
    private readonly Point3[] offsets;

    public WaveModel(ArrayGeometry geometry, IEnumerable<double> frequencies, double referenceFrequency)
    {
        Geometry = geometry;
        Frame = PolarCoordinates.Of(new(geometry.Positions, Physics.SpeedOfLight / referenceFrequency));
        Wavenumber = Physics.Wavenumber(referenceFrequency);
        WavenumberOffsets = [.. frequencies.Select(f => Physics.Wavenumber(f - referenceFrequency))];
        offsets = [.. geometry.Positions.Select(p => p - geometry.Centre)];
    }

    public ArrayGeometry Geometry { get; }

    public PolarCoordinates Frame { get; }

    /// <summary>The wavenumber at the reference frequency, in radians per metre.</summary>
    public double Wavenumber { get; }

    /// <summary>Each tone's wavenumber less <see cref="Wavenumber"/>.</summary>
    public double[] WavenumberOffsets { get; }

    public int Elements => offsets.Length;

    public int Tones => WavenumberOffsets.Length;

    /// <summary>The wave at unit gain, indexed [element, tone].</summary>
    public Complex[] Response(Wave wave)
    {
        var response = new Complex[Elements * Tones];
        Point3 direction = Frame.Direction(wave);
        for (int n = 0; n < Elements; n++)
        {
            var (ratio, excess) = Reach(direction, wave.Curvature, n);
            for (int k = 0; k < Tones; k++)
            {
                var (sin, cos) = Math.SinCos((Wavenumber * excess) + (WavenumberOffsets[k] * (excess + wave.Length)));
                response[(n * Tones) + k] = new(cos / ratio, -sin / ratio);
            }
        }

        return response;
    }

    /// <summary>The derivatives of the wave with its gain, indexed [element, unknown].</summary>
    public Slope[] Slopes(Wave wave)
    {
        var slopes = new Slope[Elements * Wave.Unknowns];
        Point3 direction = Frame.Direction(wave);
        Point3 byAzimuth = Frame.DirectionByAzimuth(wave), byElevation = Frame.DirectionByElevation(wave);
        Slope Of(double logRatio, double distance) =>
            new(wave.Gain * new Complex(-logRatio, -Wavenumber * distance), wave.Gain * new Complex(0, -distance));

        for (int n = 0; n < Elements; n++)
        {
            var (ratio, excess) = Reach(direction, wave.Curvature, n);
            double squared = offsets[n].Dot(offsets[n]), bend = ((wave.Curvature * squared) - direction.Dot(offsets[n])) / ratio;
            double turn = -byAzimuth.Dot(offsets[n]) / ratio, tilt = -byElevation.Dot(offsets[n]) / ratio;
            Span<Slope> row = slopes.AsSpan(n * Wave.Unknowns);
            row[0] = Of(wave.Curvature * turn / ratio, turn);
            row[1] = Of(wave.Curvature * tilt / ratio, tilt);
            row[Wave.CurvatureIndex] = Of(bend / ratio, (squared - (excess * bend)) / (ratio + 1));
            row[Wave.LengthIndex] = new(0, -Complex.ImaginaryOne * wave.Gain);
            row[Wave.GainIndex] = new(1, 0);
            row[Wave.GainIndex + 1] = new(Complex.ImaginaryOne, 0);
        }

        return slopes;
    }

    /// <summary>An element's distance from the source over the centre's, and less the centre's. Both hold for a plane wave too.</summary>
    public (double Ratio, double Excess) Reach(Point3 direction, double curvature, int element)
    {
        Point3 offset = offsets[element];
        double lead = (curvature * offset.Dot(offset)) - (2 * direction.Dot(offset));
        double ratio = Math.Sqrt(Math.Max(1 + (curvature * lead), 1e-12));
        return (ratio, lead / (ratio + 1));
    }
}
