namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Untangles paths that are close in direction and much shadowed. There the cost has many minima, and each path that the
/// search proposes is a blend of two. The wrong minima are recognisable (ragged shadows, sharp curvature, one path for
/// two), so this starts afresh from tidied variants of the present paths. Its random numbers have a fixed seed.
/// </summary>
internal sealed class Shaker(Problem problem, bool countIsFree)
{
    private readonly Random random = new(1);
    private readonly Observation data = problem.Data;

    /// <summary>A refined fit in which the paths of <paramref name="knot"/> have been replaced by variants.</summary>
    public Fit Shake(Fit fit, int[] knot)
    {
        FittedPath[] parents = [.. knot.Select(l => fit.Paths[l]).OrderByDescending(path => path.MeanPower(data) * (0.5 + random.NextDouble()))];
        FittedPath[] others = [.. fit.Paths.Where((_, l) => !knot.Contains(l))];
        int count = countIsFree ? random.Next(Math.Max(1, Math.Min(2, knot.Length - 1)), Math.Min(knot.Length + 1, JointStates.MostPaths) + 1) : knot.Length;
        count = Math.Min(count, JointEstimator.MaxPaths - others.Length);
        double curvature = random.NextDouble() / (8 * data.Aperture), boldness = random.NextDouble();
        FittedPath[] variants = [.. Enumerable.Range(0, count).Select(i =>
            Variant(parents[i < parents.Length && random.Next(4) > 0 ? i : 0], parents, curvature, i < parents.Length ? boldness : 1))];

        // The shadows are held while the geometry adapts to them.
        Fit shaken = Refiner.Regained(fit.With([.. others, .. variants]).Roughened(0.05), others.Length);
        for (int step = random.Next(1, 5); step > 0; step--)
        {
            shaken = Refiner.Step(shaken, Refiner.Roughly / 4);
        }

        return Refiner.Settle(ShadowInference.Update(shaken), Refiner.Roughly, rounds: 12);
    }

    private FittedPath Variant(FittedPath parent, FittedPath[] relatives, double curvature, double boldness)
    {
        Point3 pivot = data.Offsets[data.Measured[random.Next(data.Measured.Length)]];
        Source local = parent.Source.SeenFrom(pivot);
        Point3 direction = local.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            direction += data.Frame.Turn(local.Direction, angle) * (((2 * random.NextDouble()) - 1) * 2 * boldness * boldness * data.Band.Wavelength / data.Aperture);
        }

        Source source = new Source(data.Frame.Complete(direction), random.Next(4) > 0 ? curvature : local.Curvature, local.Length).SeenFrom(pivot * -1);
        var wave = new Wave(problem, source with { Direction = data.Frame.Complete(source.Direction) }, Taper.None, parent.Wave.Spectrum);
        return parent with { Wave = wave, Shadow = OneRunOf((random.Next(4) > 0 ? parent : relatives[random.Next(relatives.Length)]).Shadow), Roughness = 0 };
    }

    /// <summary>One unbroken part of a shadow, larger parts more often; or, now and then, no shadow.</summary>
    private Shadow OneRunOf(Shadow shadow)
    {
        int[] blocked = Array.FindAll(data.Measured, n => shadow.Visible.ByElement()[n] == 0);
        return blocked.Length == 0 || random.Next(8) == 0 ? Shadow.None(shadow.Prior, data.BlockCount) : shadow.PartAround(blocked[random.Next(blocked.Length)]);
    }
}
