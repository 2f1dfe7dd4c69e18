namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>Blockers to try, laid out as one path's source sees them: by the bearings of their two sides, and their distance.</summary>
internal sealed class BlockerScan(ShadowProfile profile, double wavelength)
{
    /// <summary>The least and the greatest distance from the array, as shares of the range, and the ratio of each to the last.</summary>
    private const double Nearest = 0.02, Farthest = 0.95, CoarseStep = 1.15;

    /// <summary>A distance is then moved by so many steps of this ratio each way.</summary>
    private const int FineSteps = 10;
    private const double FineStep = 1.04;

    /// <summary>A side is moved in steps of this share of a Fresnel zone. If it is hidden, it is moved by up to so many metres.</summary>
    private const double SideStep = 0.12, FarthestSide = 0.4;

    /// <summary>It takes so many steps each way if its shadow is on the array, and at most so many if that is hidden.</summary>
    private const int FewSteps = 2, MostSteps = 70;

    /// <summary>How many metres of a blocker may lie beyond the end of the array, seen from the source.</summary>
    private static readonly double[] Hidden = [0.03, 0.12, 0.3];

    /// <summary>The shares of a shallow shadow's width that its blocker may have.</summary>
    private static readonly double[] Thinner = [1, 0.5, 0.25];

    private readonly Point3 source = profile.Source;

    private double Range => double.Hypot(source.X, source.Y);

    /// <summary>Strips at each distance that would cast the path's shadow.</summary>
    public IEnumerable<Blocker> Casting()
    {
        for (double share = Nearest; share < Farthest; share *= CoarseStep)
        {
            double distance = Range * (1 - share);
            foreach ((double from, double to) in Sides(distance).Where(sides => sides.To > sides.From))
            {
                yield return Spanning(from, to, distance, isRound: false);
            }
        }
    }

    /// <summary>A blocker with one side moved: the first for a <paramref name="sign"/> of -1, else the last.</summary>
    public IEnumerable<Blocker> WithSideMoved(Blocker blocker, int sign)
    {
        (double from, double to, double distance) = Seen(blocker);
        double step = SideStep * Math.Sqrt(wavelength * distance * Math.Abs(Range - distance) / Range / 2);
        int steps = profile.IsOnArray(sign < 0 ? from : to) ? FewSteps : (int)Math.Min(FarthestSide / step, MostSteps);
        return Enumerable.Range(-steps, (2 * steps) + 1).Select(i => i * step / distance).Where(by => by > (from - to) / 2)
            .Select(by => Spanning(sign < 0 ? from - by : from, sign > 0 ? to + by : to, distance, blocker.IsRound));
    }

    /// <summary>Blockers that cast the same shadow as this one from other distances.</summary>
    public IEnumerable<Blocker> AtOtherDistances(Blocker blocker)
    {
        (double from, double to, double distance) = Seen(blocker);
        return Enumerable.Range(-FineSteps, (2 * FineSteps) + 1).Select(i => Range - ((Range - distance) * Math.Pow(FineStep, i)))
            .Where(other => other > (1 - Farthest) * Range).Select(other => Spanning(from, to, other, blocker.IsRound));
    }

    /// <summary>The bearings that the sides of the shadow's blocker may have, at a distance from the source.</summary>
    private IEnumerable<(double From, double To)> Sides(double distance)
    {
        (double from, double to) = (profile.Shadow.From, profile.Shadow.To);
        (double From, double To) Narrowed(double share) => (from + ((to - from) * (1 - share) / 2), to - ((to - from) * (1 - share) / 2));
        return (profile.IsOnArray(from), profile.IsOnArray(to)) switch
        {
            (true, true) => profile.Shadow.IsDeep ? [(from, to)] : Thinner.Select(Narrowed),
            (true, false) => Hidden.Select(width => (from, to + (width / distance))),
            (false, true) => Hidden.Select(width => (from - (width / distance), to)),
            _ => [],
        };
    }

    private (double From, double To, double Distance) Seen(Blocker blocker)
    {
        double distance = blocker.DistanceTo(source), half = Math.Asin(Math.Min(1, blocker.Width / 2 / distance));
        return (profile.Bearing(blocker.Axis) - half, profile.Bearing(blocker.Axis) + half, distance);
    }

    private Blocker Spanning(double from, double to, double distance, bool isRound)
    {
        (double sin, double cos) = Math.SinCos(Math.Atan2(-source.Y, -source.X) + ((from + to) / 2));
        return new(source.X + (distance * cos), source.Y + (distance * sin), 2 * distance * Math.Sin((to - from) / 2), isRound);
    }
}
