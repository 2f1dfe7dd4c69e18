using System.Runtime.CompilerServices;

namespace ElaaLab.Methods.Search;

/// <summary>
/// Steering vectors at one frequency, on Cui and Dai's polar grid: even in the sine of the angle and in curvature, with
/// fewer curvatures where the array looks shorter. It reaches from plane waves to sources one aperture away.
/// </summary>
internal sealed class PolarDictionary
{
    /// <summary>Atoms are kept while they have at most this many entries in all (64 MB), and otherwise made as they are needed.</summary>
    private const int MostKept = 1 << 23;

    /// <summary>A search through this many entries takes minutes.</summary>
    private const double MostEntries = 4e9;

    private static readonly ConditionalWeakTable<ArrayGeometry, PolarDictionary> Latest = [];

    private readonly WaveModel model;
    private readonly double wavenumber;
    private readonly Wave[] grid;
    private readonly float[]? kept;

    /// <summary>An atom is its real parts and then its imaginary parts, each padded to whole vectors.</summary>
    private readonly int padded;

    private PolarDictionary(WaveModel model, double wavenumber)
    {
        (this.model, this.wavenumber) = (model, wavenumber);
        padded = (model.Elements + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        int most = (int)Math.Min(MostEntries / model.Elements, 1e7);
        grid = [.. Grid().Take(most + 1)];
        if (grid.Length > most)
        {
            throw new InputException("The array is too many wavelengths across for a polar dictionary. Use the joint method.");
        }

        if ((long)grid.Length * padded <= MostKept)
        {
            kept = new float[grid.Length * 2 * padded];
            for (int i = 0; i < grid.Length; i++)
            {
                MakeAtom(grid[i], kept.AsSpan(i * 2 * padded, 2 * padded));
            }
        }
    }

    /// <summary>The dictionary for an array. The trials of a study share one.</summary>
    public static PolarDictionary For(WaveModel model, double wavenumber)
    {
        if (!Latest.TryGetValue(model.Geometry, out PolarDictionary? dictionary) || dictionary.wavenumber != wavenumber)
        {
            Latest.AddOrUpdate(model.Geometry, dictionary = new(model, wavenumber));
        }

        return dictionary;
    }

    /// <summary>
    /// The atom that correlates best with columns of one value for each element: with all of them in sum if
    /// <paramref name="simultaneous"/>, and otherwise with any one.
    /// </summary>
    public Wave Strongest(IReadOnlyList<Complex[]> columns, bool simultaneous, CancellationToken cancellation)
    {
        double size = Math.Sqrt(columns.Max(column => Vectors.Energy(column)));
        float[][] split = [.. columns.Select(column => Split(column, size > 0 ? 1 / size : 0))];
        var scratch = new float[2 * padded];
        var (best, most) = (0, -1f);
        for (int i = 0; i < grid.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<float> atom = kept is null ? MakeAtom(grid[i], scratch) : kept.AsSpan(i * 2 * padded, 2 * padded);
            float power = 0;
            foreach (float[] column in split)
            {
                power = simultaneous ? power + Correlation(atom, column) : Math.Max(power, Correlation(atom, column));
            }

            (best, most) = power > most ? (i, power) : (best, most);
        }

        return grid[best];
    }

    /// <summary>The squared magnitude of the inner product.</summary>
    private float Correlation(ReadOnlySpan<float> atom, ReadOnlySpan<float> column)
    {
        Vector<float> real = default, imaginary = default;
        for (int n = 0; n < padded; n += Vector<float>.Count)
        {
            Vector<float> a = new(atom[n..]), b = new(atom[(padded + n)..]), c = new(column[n..]), d = new(column[(padded + n)..]);
            real += (a * c) + (b * d);
            imaginary += (a * d) - (b * c);
        }

        return (Vector.Sum(real) * Vector.Sum(real)) + (Vector.Sum(imaginary) * Vector.Sum(imaginary));
    }

    private float[] Split(Complex[] column, double scale)
    {
        var split = new float[2 * padded];
        for (int n = 0; n < column.Length; n++)
        {
            (split[n], split[padded + n]) = ((float)(column[n].Real * scale), (float)(column[n].Imaginary * scale));
        }

        return split;
    }

    private Span<float> MakeAtom(Wave wave, Span<float> atom)
    {
        Point3 direction = model.Frame.Direction(wave);
        for (int n = 0; n < model.Elements; n++)
        {
            (atom[padded + n], atom[n]) = MathF.SinCos((float)(-wavenumber * model.Reach(direction, wave.Curvature, n).Excess));
        }

        return atom;
    }

    private IEnumerable<Wave> Grid()
    {
        PolarCoordinates frame = model.Frame;
        double wavelength = 2 * Math.PI / wavenumber, aperture = model.Geometry.Aperture;
        double Extent(Point3 axis) => model.Geometry.Positions.Max(axis.Dot) - model.Geometry.Positions.Min(axis.Dot);

        // Two points to a beamwidth, and steps of curvature that change the phase at the array's ends by a quarter turn.
        IEnumerable<double> Even(double half, double extent)
        {
            int count = (int)Math.Clamp(Math.Ceiling(4 * half * extent / wavelength), 8, 1e8);
            return Enumerable.Range(0, count).Select(i => half * (((2.0 * i) + 1 - count) / count));
        }

        IEnumerable<double> elevations = frame.SeesElevation ? Even(1, Extent(frame.Up)).Select(Math.Asin) : [0];
        IEnumerable<double> azimuths = frame.SeesBehind ? Even(Math.PI, aperture) : Even(1, Extent(frame.Across)).Select(Math.Asin);
        return from elevation in elevations
               from azimuth in azimuths
               let apparent = frame.SeesBehind || frame.SeesElevation ? aperture : aperture * Math.Cos(azimuth)
               let step = 2 * wavelength / (apparent * apparent)
               from ring in Enumerable.Range(0, 1 + (int)Math.Min(1 / (aperture * step), 1e8))
               select new Wave(azimuth, elevation, ring * step, 0, 0);
    }
}
