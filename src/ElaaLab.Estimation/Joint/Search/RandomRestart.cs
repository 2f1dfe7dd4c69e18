namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Draws a new start for a group of paths that are close in direction and much shadowed, and refines it. There the cost has many
/// minima, and each path that the search proposes is a blend of two. Wrong minima tend to have fragmented shadows, too near a
/// source, or one path for two, so the draws have unbroken shadows, moderate ranges and a varying count. The seed is fixed.
/// </summary>
internal sealed class RandomRestart(bool countIsFree)
{
    // The probability of each choice. They only share out the effort: the cost decides which result is kept.
    private const double LargestGroup = 0.5, TwoPaths = 0.5, CopyOfStrongest = 0.25, SameCurvature = 0.25, DistantSource = 0.5;
    private const double NeighboursShadow = 1 / 3.0, NoShadow = 0.125;

    /// <summary>A direction moves by up to this many beamwidths.</summary>
    private const double WidestMove = 2;

    /// <summary>A distant source is at least this many apertures away.</summary>
    private const double Distant = 8;

    /// <summary>The relative ripple that allows for the error of a start.</summary>
    private const double StartingRipple = 0.05;

    /// <summary>The geometry takes up to so many steps with the shadows held, and then all is refined for so many rounds.</summary>
    private const int MostHeldSteps = 4, Rounds = 12;

    private readonly Random random = new(1);

    /// <summary>A refined fit in which the paths of one of the groups have been drawn afresh.</summary>
    public Fit From(Fit fit, List<int[]> groups)
    {
        Observation data = fit.Data;
        int[] group = Chance(LargestGroup) ? groups.MaxBy(paths => paths.Length)! : Any(groups);
        FittedPath[] others = [.. fit.Paths.Where((_, l) => !group.Contains(l))];
        FittedPath[] parents = [.. group.Select(l => fit.Paths[l]).OrderByDescending(path => path.MeanPower(data) * Between(0.5, 1.5))];
        var drawn = new FittedPath[Math.Min(DrawCount(group.Length), JointEstimator.MaxPaths - others.Length)];
        double curvature = DrawCurvature(fit), beamwidths = WidestMove * Math.Pow(random.NextDouble(), 2);
        for (int i = 0; i < drawn.Length; i++)
        {
            bool isCopy = i >= parents.Length || (i > 0 && Chance(CopyOfStrongest));
            FittedPath parent = parents[isCopy ? 0 : i];
            double own = Chance(SameCurvature) ? parent.Source.Curvature : curvature;
            Source source = DrawSource(data, parent.Source, isCopy ? WidestMove : beamwidths, own);
            var wave = new Wave(fit.Problem, source, Taper.None, parent.Wave.Spectrum);
            drawn[i] = parent with { Wave = wave, Shadow = DrawShadow(data, parent, parents), Ripple = 0, IsHeldInPlane = false };
        }

        Fit start = Refiner.WithLeastSquaresGains(fit.With([.. others, .. drawn]).WithRipple(StartingRipple), others.Length);
        for (int step = random.Next(1, MostHeldSteps + 1); step > 0; step--)
        {
            start = Refiner.Step(start);
        }

        return Refiner.Refine(ShadowInference.Update(start), rounds: Rounds);
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>A group is most often two paths, however many it has grown to.</summary>
    private int DrawCount(int present) => !countIsFree ? present
        : Chance(TwoPaths) ? 2
        : Math.Clamp(present + random.Next(-1, 2), 1, JointStates.MostPaths - (present > JointStates.MostPaths ? 1 : 0));

    /// <summary>Sources tend to be about as far away as each other, and wrong minima too near.</summary>
    private double DrawCurvature(Fit fit) => Chance(DistantSource)
        ? Between(0, 1 / (Distant * fit.Data.Aperture))
        : Math.Abs(Any(fit.Paths).Source.Curvature) * Between(0.6, 1.2);

    /// <summary>A source of the given curvature, whose direction at some element is within a few beamwidths of the old one's.</summary>
    private Source DrawSource(Observation data, Source source, double beamwidths, double curvature)
    {
        Point3 pivot = data.Offsets[Any(data.Measured)];
        Source local = source.SeenFrom(pivot);
        Point3 direction = local.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            direction += data.Frame.Turn(local.Direction, angle) * (Between(-beamwidths, beamwidths) * data.Beamwidth);
        }

        Source moved = new Source(data.Frame.Complete(direction), curvature, local.Length).SeenFrom(pivot * -1);
        return moved with { Direction = data.Frame.Complete(moved.Direction) };
    }

    /// <summary>One unbroken part of the parent's shadow or of a neighbour's, larger parts more often; now and then, no shadow.</summary>
    private Shadow DrawShadow(Observation data, FittedPath parent, FittedPath[] group)
    {
        Shadow shadow = (Chance(NeighboursShadow) ? Any(group) : parent).Shadow;
        int[] blocked = Array.FindAll(data.Measured, n => shadow.Visible[n] == 0);
        return blocked.Length == 0 || Chance(NoShadow) ? shadow.Prior.Clear : shadow.PartAround(Any(blocked));
    }
}
