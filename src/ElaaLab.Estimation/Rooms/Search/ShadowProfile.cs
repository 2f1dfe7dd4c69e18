using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>One path's measured amplitudes along the array, against which a blocker is quick to score.</summary>
internal sealed class ShadowProfile
{
    /// <summary>At most about so many elements are scored. They are drawn with a fixed seed, so that they cover a grid's columns.</summary>
    private const int MostElements = 192;

    /// <summary>A shadow is where the amplitude is below the first share. A thin blocker's only falls below the second.</summary>
    private const double Deep = 0.5, Shallow = 0.8;

    /// <summary>An edge within this share of the elements from an end may lie beyond the array.</summary>
    private const double EndShare = 0.02;

    private readonly Band band;
    private readonly Sample[] samples, scored;

    /// <param name="fit">The fit.</param>
    /// <param name="path">The path.</param>
    /// <param name="ignored">A blocker of the fit to take for absent.</param>
    public ShadowProfile(RoomFit fit, int path, int? ignored)
    {
        Observation data = fit.Data;
        (band, Source) = (data.Band, fit.Paths[path].Position(data.Frame));
        IEnumerable<int> kept = Enumerable.Range(0, fit.Room.Blockers.Length).Where(b => b != ignored);
        ComplexVector others = BlockerField.Product(kept.Select(fit.Fields[path].Behind), data).Mean(band);
        var measured = MeasuredAmplitude.Of(fit, path);
        ComplexVector match = others.ConjugateTimes(measured.Value) * measured.Weight;
        RealVector weight = others.Power() * measured.Weight;

        Sample At(int n) => new(data.Offsets[n], Bearing(data.Offsets[n]), match[n], weight[n]);
        samples = [.. data.Measured.Select(At).OrderBy(sample => sample.Bearing)];
        var random = new Random(1);
        scored = Array.FindAll(samples, _ => random.Next(samples.Length) < MostElements);
        Weight = samples.Sum(sample => sample.Weight);
        Shadow = Darkest(Deep) is var deep && deep.Evidence > fit.Problem.Threshold ? deep : Darkest(Shallow);
    }

    public Point3 Source { get; }

    /// <summary>The direction of the source, seen from above.</summary>
    public double Azimuth => Math.Atan2(Source.Y, Source.X);

    /// <summary>The path's signal-to-noise ratio.</summary>
    public double Weight { get; }

    /// <summary>The run of bearings that is most clearly dark.</summary>
    public Run Shadow { get; }

    /// <summary>Whether both sides of <see cref="Shadow"/> lie on the array.</summary>
    public bool IsClosed => IsOnArray(Shadow.From) && IsOnArray(Shadow.To);

    /// <summary>The angle at the source from the array's centre to a point, seen from above.</summary>
    public double Bearing(Point3 point)
    {
        (Point3 toCentre, Point3 toPoint) = (Source with { Z = 0 } * -1, (point - Source) with { Z = 0 });
        return Math.Atan2(toCentre.Cross(toPoint).Z, toCentre.Dot(toPoint));
    }

    public bool IsOnArray(double bearing)
    {
        int end = (int)(EndShare * samples.Length);
        return bearing > samples[end].Bearing && bearing < samples[^(1 + end)].Bearing;
    }

    /// <summary>
    /// The log-likelihood that a blocker's field A gains over none: |sum w conj(A) alpha|^2 / sum w |A|^2, less that for 1.
    /// </summary>
    public double Score(Blocker blocker)
    {
        (Complex match, double energy, Complex plain, double whole) = (0, 1e-300, 0, 1e-300);
        foreach (Sample sample in scored)
        {
            (EdgeWave left, EdgeWave right, bool isLit) = blocker.Between(sample.Place, Source, band.Carrier);
            Complex field = (isLit ? 1 : 0) + Mean(left) + Mean(right);
            (match, energy) = (match + (Complex.Conjugate(field) * sample.Match), energy + (field.Power() * sample.Weight));
            (plain, whole) = (plain + sample.Match, whole + sample.Weight);
        }

        return ((match.Power() / energy) - (plain.Power() / whole)) * samples.Length / scored.Length;
    }

    /// <summary>An edge's wave as the filter of the straight ray measures it. The band's sinc is taken to end at its first zero.</summary>
    private Complex Mean(EdgeWave wave)
    {
        double resolutions = wave.Detour / band.Resolution, kept = 1 - (resolutions * resolutions);
        return kept > 0 ? wave.Amplitude(0) * Complex.FromPolarCoordinates(kept * kept, -band.Carrier * wave.Detour) : 0;
    }

    /// <summary>Kadane's algorithm, on each element's log-likelihood ratio of an amplitude of 2 level - 1 to one of 1.</summary>
    private Run Darkest(double level)
    {
        var best = new Run(0, 0, 0, IsDeep: level == Deep);
        double sum = 0, from = 0;
        foreach (Sample sample in samples)
        {
            (sum, from) = sum > 0 ? (sum, from) : (0, sample.Bearing);
            sum += 4 * (1 - level) * ((level * sample.Weight) - sample.Match.Real);
            best = sum > best.Evidence ? best with { From = from, To = sample.Bearing, Evidence = sum } : best;
        }

        return best;
    }

    /// <summary>The bearings between which the amplitude is low, the log-likelihood that says so, and whether it is below half.</summary>
    public sealed record Run(double From, double To, double Evidence, bool IsDeep);

    private readonly record struct Sample(Point3 Place, double Bearing, Complex Match, double Weight);
}
