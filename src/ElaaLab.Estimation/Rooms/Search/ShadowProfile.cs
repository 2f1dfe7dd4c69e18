using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>One path's measured amplitudes along the array, against which a blocker is quick to score.</summary>
internal sealed class ShadowProfile
{
    /// <summary>At most about so many elements are scored. They are drawn with a fixed seed, so that they cover a grid's columns.</summary>
    private const int MostElements = 192;

    /// <summary>A shadow is where the amplitude is below the first share. A thin blocker's only falls below the second.</summary>
    private const double Deep = 0.5, Shallow = 0.8;

    /// <summary>The nearest distance tried, as a share of the range; the farthest; and the ratio of each to the last.</summary>
    private const double Nearest = 0.02, Farthest = 0.95, DistanceStep = 1.15;

    /// <summary>How many metres of a blocker may lie beyond the end of the array, seen from the source.</summary>
    private static readonly double[] Hidden = [0.03, 0.12, 0.3];

    /// <summary>The shares of a shallow shadow's width that its blocker may have.</summary>
    private static readonly double[] Thinner = [1, 0.5, 0.25];

    /// <summary>
    /// A side is moved in steps of this share of a Fresnel zone: a few steps if its shadow is on the array, else up to so far.
    /// </summary>
    private const double SideStep = 0.12, FarthestSide = 0.4;
    private const int FewSteps = 2;

    /// <summary>The distance is moved by so many steps of this ratio each way.</summary>
    private const double FineStep = 1.04;
    private const int FineSteps = 10;

    private readonly Observation data;
    private readonly Point3 source;
    private readonly Sample[] samples, scored;

    /// <param name="fit">The fit.</param>
    /// <param name="path">The path.</param>
    /// <param name="ignored">A blocker of the fit to take for absent.</param>
    public ShadowProfile(RoomFit fit, int path, int? ignored)
    {
        (data, source) = (fit.Data, fit.Paths[path].Position(fit.Data.Frame));
        var measured = MeasuredAmplitude.Of(fit, path);
        ComplexVector others = BlockerField
            .Product(Enumerable.Range(0, fit.Room.Blockers.Length).Where(b => b != ignored).Select(fit.Fields[path].Behind), data)
            .Mean(data.Band);
        (ComplexVector match, RealVector weight) =
            (others.ConjugateTimes(measured.Value) * measured.Weight, others.Power() * measured.Weight);
        samples = [.. data.Measured.Select(n => new Sample(data.Offsets[n], Bearing(data.Offsets[n]), match[n], weight[n]))
            .OrderBy(s => s.Bearing)];
        var random = new Random(1);
        scored = Array.FindAll(samples, _ => random.Next(samples.Length) < MostElements);
        Weight = samples.Sum(sample => sample.Weight);
        Shadow = Darkest(Deep) is var deep && deep.Evidence > fit.Problem.Threshold ? deep : Darkest(Shallow);
    }

    /// <summary>The path's signal-to-noise ratio.</summary>
    public double Weight { get; }

    /// <summary>The run of bearings that is most clearly dark.</summary>
    public Run Shadow { get; }

    /// <summary>The log-likelihood that a blocker gains, with the path's gain fitted anew.</summary>
    public double Score(Blocker blocker)
    {
        (Complex match, double energy, Complex plain, double whole) = (0, 1e-300, 0, 1e-300);
        foreach (Sample sample in scored)
        {
            (EdgeWave left, EdgeWave right, bool isLit) = blocker.Between(sample.Place, source, data.Band.Carrier);
            Complex field = (isLit ? 1 : 0) + Mean(left) + Mean(right);
            (match, energy) = (match + (Complex.Conjugate(field) * sample.Match), energy + (field.Power() * sample.Weight));
            (plain, whole) = (plain + sample.Match, whole + sample.Weight);
        }

        return ((match.Power() / energy) - (plain.Power() / whole)) * samples.Length / scored.Length;
    }

    /// <summary>Whether both sides of <see cref="Shadow"/> lie on the array.</summary>
    public bool IsClosed => IsOnArray(Shadow.From) && IsOnArray(Shadow.To);

    /// <summary>The direction of the source, seen from above.</summary>
    public double Azimuth => Math.Atan2(source.Y, source.X);

    private double Range => double.Hypot(source.X, source.Y);

    /// <summary>Strips at each distance that would cast <see cref="Shadow"/>.</summary>
    public IEnumerable<Blocker> Casting()
    {
        (double from, double to) = (Shadow.From, Shadow.To);
        for (double share = Nearest; share < Farthest && to > from && (IsOnArray(from) || IsOnArray(to)); share *= DistanceStep)
        {
            double distance = Range * (1 - share);
            IEnumerable<(double Before, double After)> margins = IsClosed
                ? Thinner.Take(Shadow.Level == Deep ? 1 : Thinner.Length).Select(part => (to - from) * (part - 1) / 2)
                .Select(cut => (cut, cut))
                : Hidden.Select(width => IsOnArray(from) ? (0, width / distance) : (width / distance, 0.0));
            foreach ((double before, double after) in margins)
            {
                yield return Spanning(from - before, to + after, distance, isRound: false);
            }
        }
    }

    /// <summary>
    /// A blocker with one side moved, as seen from the source: the first for a <paramref name="sign"/> of -1, else the last.
    /// </summary>
    public IEnumerable<Blocker> WithSideMoved(Blocker blocker, int sign)
    {
        (double middle, double half, double distance) = Seen(blocker);
        double zone = Math.Sqrt(data.Band.Wavelength * distance * Math.Abs(Range - distance) / Range / 2), step =
            SideStep * zone / distance;
        int steps = IsOnArray(middle + (sign * half)) ? FewSteps : (int)Math.Min(FarthestSide / (SideStep * zone), 1 / SideStep / SideStep);
        return Enumerable.Range(-steps, (2 * steps) + 1).Select(i => i * step).Where(by => by > -half)
            .Select(by => Spanning(middle - half - (sign < 0 ? by : 0), middle + half + (sign > 0 ? by : 0), distance, blocker.IsRound));
    }

    /// <summary>Blockers that cast the same shadow as this one from other distances.</summary>
    public IEnumerable<Blocker> AtOtherDistances(Blocker blocker)
    {
        (double middle, double half, double distance) = Seen(blocker);
        return Enumerable.Range(-FineSteps, (2 * FineSteps) + 1).Select(i => Range - ((Range - distance) * Math.Pow(FineStep, i)))
            .Where(other => other > (1 - Farthest) * Range).Select(other => Spanning(middle - half, middle + half, other, blocker.IsRound));
    }

    private bool IsOnArray(double bearing) =>
        bearing > samples[samples.Length / 50].Bearing && bearing < samples[^(1 + (samples.Length / 50))].Bearing;

    private (double Middle, double Half, double Distance) Seen(Blocker blocker) =>
        (Bearing(new(blocker.X, blocker.Y, 0)), Math.Asin(Math.Min(1, blocker.Width / 2 / blocker.DistanceTo(source))),
            blocker.DistanceTo(source));

    private Blocker Spanning(double from, double to, double distance, bool isRound)
    {
        (double sin, double cos) = Math.SinCos(Math.Atan2(-source.Y, -source.X) + ((from + to) / 2));
        return new(source.X + (distance * cos), source.Y + (distance * sin), 2 * distance * Math.Sin((to - from) / 2), isRound);
    }

    /// <summary>An edge's wave as the filter of the straight ray measures it. The band's sinc is taken to end at its first zero.</summary>
    private Complex Mean(EdgeWave wave)
    {
        double resolutions = wave.Detour / data.Band.Resolution, kept = 1 - (resolutions * resolutions);
        return kept > 0 ? wave.Amplitude(0) * Complex.FromPolarCoordinates(kept * kept, -data.Band.Carrier * wave.Detour) : 0;
    }

    /// <summary>The angle at the source from the array's centre to an element, seen from above.</summary>
    private double Bearing(Point3 element) =>
        Math.Atan2((source.Y * element.X) - (source.X * element.Y), (source.X * (source.X - element.X))
            + (source.Y * (source.Y - element.Y)));

    /// <summary>Kadane's algorithm, on each element's log-likelihood ratio of an amplitude of 2 level - 1 to one of 1.</summary>
    private Run Darkest(double level)
    {
        var best = new Run(0, 0, 0, level);
        double sum = 0, from = 0;
        foreach (Sample sample in samples)
        {
            (sum, from) = sum > 0 ? (sum, from) : (0, sample.Bearing);
            sum += 4 * (1 - level) * ((level * sample.Weight) - sample.Match.Real);
            best = sum > best.Evidence ? new(from, sample.Bearing, sum, level) : best;
        }

        return best;
    }

    /// <summary>The bearings between which the amplitude is below a level, and the log-likelihood that says so.</summary>
    public sealed record Run(double From, double To, double Evidence, double Level);

    private readonly record struct Sample(Point3 Place, double Bearing, Complex Match, double Weight);
}
