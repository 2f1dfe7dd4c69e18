namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Untangles paths that are close in direction and much shadowed. There the cost has many minima, and each path that the
/// search proposes is a blend of two. The wrong minima are recognisable (ragged shadows, sharp curvature, one path for
/// two), so this starts afresh from tidied variants of the present paths. Its random numbers have a fixed seed.
/// </summary>
internal sealed class Shaker(Problem problem, bool countIsFree)
{
    private readonly Random random = new(1);
    private readonly Observation data = problem.Data;

    /// <summary>A refined fit in which the paths of one of the knots have been replaced by variants.</summary>
    public Fit Shake(Fit fit, List<int[]> knots)
    {
        int[] knot = OneIn(2) ? knots.MaxBy(paths => paths.Length)! : Any(knots);
        FittedPath[] others = [.. fit.Paths.Where((_, l) => !knot.Contains(l))];
        FittedPath[] parents = [.. knot.Select(l => fit.Paths[l]).OrderByDescending(path => path.MeanPower(data) * Between(0.5, 1.5))];
        var variants = new FittedPath[Math.Min(CountFor(knot.Length), JointEstimator.MaxPaths - others.Length)];
        double curvature = PlausibleCurvature(fit), beamwidths = 2 * Math.Pow(random.NextDouble(), 2);
        for (int i = 0; i < variants.Length; i++)
        {
            bool isOffshoot = i >= parents.Length || (i > 0 && OneIn(4));
            FittedPath parent = parents[isOffshoot ? 0 : i];
            Source source = Nudged(parent.Source, isOffshoot ? 2 : beamwidths, OneIn(4) ? parent.Source.Curvature : curvature);
            var wave = new Wave(problem, source, Taper.None, parent.Wave.Spectrum);
            variants[i] = parent with { Wave = wave, Shadow = TidyShadow(parent, parents), Roughness = 0 };
        }

        // The shadows are held while the geometry adapts to them.
        Fit shaken = Refiner.Regained(fit.With([.. others, .. variants]).Roughened(0.05), others.Length);
        for (int step = random.Next(1, 5); step > 0; step--)
        {
            shaken = Refiner.Step(shaken, Refiner.Roughly / 4);
        }

        return Refiner.Settle(ShadowInference.Update(shaken), Refiner.Roughly, rounds: 12);
    }

    private bool OneIn(int times) => random.Next(times) == 0;

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>A knot is most often two paths, however many it has grown to.</summary>
    private int CountFor(int present) => !countIsFree ? present
        : OneIn(2) ? 2
        : Math.Clamp(present + random.Next(-1, 2), 1, JointStates.MostPaths - (present > JointStates.MostPaths ? 1 : 0));

    /// <summary>Sources tend to be about as far away as each other, and wrong minima too near.</summary>
    private double PlausibleCurvature(Fit fit) =>
        OneIn(2) ? Between(0, 1 / (8 * data.Aperture)) : Math.Abs(Any(fit.Paths).Source.Curvature) * Between(0.6, 1.2);

    /// <summary>A source of the given curvature, whose direction at some element is within a few beamwidths of the old one's.</summary>
    private Source Nudged(Source source, double beamwidths, double curvature)
    {
        Point3 pivot = data.Offsets[Any(data.Measured)];
        Source local = source.SeenFrom(pivot);
        Point3 direction = local.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            double turn = Between(-beamwidths, beamwidths) * data.Band.Wavelength / data.Aperture;
            direction += data.Frame.Turn(local.Direction, angle) * turn;
        }

        Source moved = new Source(data.Frame.Complete(direction), curvature, local.Length).SeenFrom(pivot * -1);
        return moved with { Direction = data.Frame.Complete(moved.Direction) };
    }

    /// <summary>One unbroken part of the parent's shadow or of a relative's, larger parts more often; now and then, no shadow.</summary>
    private Shadow TidyShadow(FittedPath parent, FittedPath[] relatives)
    {
        Shadow shadow = (OneIn(3) ? Any(relatives) : parent).Shadow;
        int[] blocked = Array.FindAll(data.Measured, n => shadow.Visible.ByElement()[n] == 0);
        return blocked.Length == 0 || OneIn(8) ? Shadow.None(shadow.Prior, data.BlockCount) : shadow.PartAround(Any(blocked));
    }
}
