using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Explains a soft shadow on a chain by diffraction at a screen. Behind a narrow blocker the waves from its two edges
/// overlap, so that no threshold on the amplitude finds the geometric shadow; fitting the pattern does.
/// </summary>
internal sealed class ScreenFit
{
    private const int MostStrips = 2;

    /// <summary>So many of the best starts are refined, each by at most so many steps.</summary>
    private const int StartsRefined = 3, Steps = 10;

    /// <summary>A further parameter must lower the misfit by this share.</summary>
    private const double ShareOfParameter = 0.05;

    /// <summary>Zones are tried in steps of this factor, which keeps the fringes in phase, up to this share of the array.</summary>
    private const double ZoneStep = 1.15, WidestZone = 0.3;

    /// <summary>A thin strip with a narrower zone takes too little power for its edges to pass for paths.</summary>
    private const double NarrowestThinZone = 0.03;

    /// <summary>A strip that leaves no shadow of its own adds at most this share of the path's power as ripple.</summary>
    private const double MostThinRipple = 0.3;

    /// <summary>The edges are good to this share of a zone, as no real blocker is a knife edge.</summary>
    private const double EdgeError = 0.03;

    /// <summary>A change of the misfit, in nats, at which refinement ends.</summary>
    private const double Tolerance = 0.1;

    /// <summary>The share of a path's power by which a real blocker is expected to differ from a screen.</summary>
    private const double Imperfection = 1e-3;

    /// <summary>A geometric edge may lie so many zones outside the place where the amplitude is a half.</summary>
    private static readonly double[] EdgeShifts = [-0.25, 0, 0.4];

    private readonly Fit fit;
    private readonly int index;
    private readonly Wave wave;
    private readonly double relativeBandwidth;
    private readonly RealVector places;

    // The root of each measured amplitude's precision, and the amplitude times that.
    private readonly RealVector weights;
    private readonly ComplexVector weighted;

    private ScreenFit(Fit fit, int index, Wave wave)
    {
        (this.fit, this.index, this.wave) = (fit, index, wave);
        (relativeBandwidth, places) = (fit.Data.Band.Width / fit.Data.Band.Carrier, Places(fit.Problem));
        ComplexVector clear = wave.Amplitude * fit.Paths[index].Gain;
        weights = 1 / ((fit.Likelihood.MeasuredVariance(index) / clear.Power()) + Imperfection).Sqrt();
        weighted = clear.ConjugateTimes(fit.Likelihood.Measured(index)) * (weights / clear.Power());
    }

    /// <summary>
    /// Fits with a screen in front of a path, not yet refined. A taper may have been standing in for the screen, so one is without it.
    /// </summary>
    public static IEnumerable<Fit> Propose(Fit fit, int index)
    {
        if (fit.Problem.Neighbours.Topology != ArrayTopology.Chain || !(EdgeWidthFit.MayBeSoft(fit, index) || MayBeThin(fit, index)))
        {
            return [];
        }

        Wave wave = fit.Paths[index].Wave;
        Wave[] waves = wave.Taper.IsUniform ? [wave] : [wave, new Wave(fit.Problem, wave.Source, Taper.None, wave.Spectrum)];
        return waves.Select(version => new ScreenFit(fit, index, version).Best()).OfType<Fit>();
    }

    /// <summary>A thin strip shows as a slow ripple, which only a dominant path outside diffuse multipath shows clearly enough.</summary>
    private static bool MayBeThin(Fit fit, int index) => fit.Problem.Diffuse is null && fit.HasRipple(index)
        && fit.Paths[index].Gain.Power() > Math.Max(Artefacts.Dominant, fit.Paths[index].Ripple / MostThinRipple)
        && fit.RippleCorrelation(index) > EdgeWidthFit.SlowRipple;

    /// <summary>
    /// A strip half a zone wide, at every third of a zone along the array. So thin a strip may leave over half the amplitude everywhere.
    /// </summary>
    private static IEnumerable<Screen> ThinStarts()
    {
        for (double zone = NarrowestThinZone; zone < WidestZone; zone *= ZoneStep)
        {
            for (double centre = -0.5; centre < 0.5; centre += zone / 3)
            {
                yield return new([centre - (zone / 4), centre + (zone / 4)], Math.Log(zone), 0);
            }
        }
    }

    /// <summary>Each element's distance along the chain, scaled to run from -0.5 to 0.5.</summary>
    private static RealVector Places(Problem problem)
    {
        RealVector places = RealVector.Zeros(problem.Data.Elements);
        double walked = 0;
        foreach ((int last, int next) in problem.Scattered.Edges)
        {
            places[next] = walked += problem.Data.Offsets[last].DistanceTo(problem.Data.Offsets[next]);
        }

        return (places * (1 / walked)) + -0.5;
    }

    private Fit? Best()
    {
        FittedPath path = fit.Paths[index];
        IEnumerable<Screen> starts = path.Shadow.Screen is { } present && wave == path.Wave
            ? [present]
            : Starts().OrderBy(Misfit).Take(StartsRefined);
        Screen? best = starts.Select(Refined).MinBy(screen => Misfit(screen) * (1 + (ShareOfParameter * screen.Parameters)));
        return best is null ? null : Behind(best);
    }

    /// <summary>The shadow's parts, and one strip over them all (a narrow strip has a bright middle), at many widths of zone.</summary>
    private IEnumerable<Screen> Starts()
    {
        // With a taper to help it, a thin strip would fit an antenna's ripple.
        foreach (Screen thin in wave.Taper.IsUniform && MayBeThin(fit, index) ? ThinStarts() : [])
        {
            yield return thin;
        }

        double[] edges = HalfAmplitudeEdges();
        double[][] layouts = edges.Length switch
        {
            0 => [],
            > 2 and <= 2 * MostStrips => [edges, [edges[0], edges[^1]]],
            _ => [[edges[0], edges[^1]]],
        };
        foreach (double[] strips in layouts)
        {
            for (double zone = 1.0 / fit.Data.Elements; zone < WidestZone; zone *= ZoneStep)
            {
                foreach (double wider in EdgeShifts.Select(shift => shift * zone))
                {
                    yield return new([.. strips.Select((edge, i) => edge + (i % 2 == 0 ? -wider : wider)).Order()], Math.Log(zone), 0);
                }

                // A shadow that runs off the array may have its other edge anywhere beyond.
                if (strips[0] == -0.5 || strips[^1] == 0.5)
                {
                    yield return new(Array.ConvertAll(strips, edge => Math.Abs(edge) == 0.5 ? 20 * edge : edge), Math.Log(zone), 0);
                }
            }
        }
    }

    private double[] HalfAmplitudeEdges()
    {
        Span<double> lit = EdgeWidthFit.HalfAmplitudeShadow(fit, index, wave).Visible.Values, place = places.Values;
        (int First, int Second)[] pairs = fit.Problem.Scattered.Edges;
        List<double> edges = lit[pairs[0].First] == 0 ? [-0.5] : [];
        foreach ((int last, int next) in pairs)
        {
            if (lit[last] != lit[next])
            {
                edges.Add((place[last] + place[next]) / 2);
            }
        }

        return edges.Count % 2 == 0 ? [.. edges] : [.. edges, 0.5];
    }

    /// <summary>Levenberg-Marquardt, with slopes by finite differences.</summary>
    private Screen Refined(Screen screen)
    {
        double damping = 1e-2, misfit = Misfit(screen);
        for (int step = 0; step < Steps; step++)
        {
            double Dot(ComplexVector a, ComplexVector b) => a.ConjugateTimes(b).Dot(fit.Data.Present).Real;

            ComplexVector errors = Errors(screen, out _);
            ComplexVector[] slopes = [.. Enumerable.Range(0, screen.Parameters).Select(p => Slope(screen, p, errors))];
            double[] matrix = [.. slopes.SelectMany(row => slopes.Select(column => Dot(row, column)))];
            double[] descent = Array.ConvertAll(slopes, slope => -Dot(slope, errors));
            for (int p = 0; p < slopes.Length; p++)
            {
                // An edge far beyond the array has no slope, and should stay where it is.
                matrix[(p * slopes.Length) + p] += 1;
            }

            Screen moved = screen.Moved(new Cholesky(matrix, slopes.Length, damping).Solve(descent));
            double next = Misfit(moved);
            if (!(Math.Abs(next - misfit) > Tolerance))
            {
                break;
            }

            (screen, misfit, damping) = next < misfit ? (moved, next, damping / 5) : (screen, misfit, damping * 20);
        }

        return screen;
    }

    private ComplexVector Slope(Screen screen, int parameter, ComplexVector errors)
    {
        const double Difference = 1e-5;
        var step = new double[screen.Parameters];
        step[parameter] = Difference;
        return (Errors(screen.Moved(step), out _) - errors) * new Complex(1 / Difference, 0);
    }

    private ComplexVector Field(Screen screen) => FresnelField.Behind(screen, places, wave.Spreading, relativeBandwidth);

    private double Misfit(Screen screen) => Errors(screen, out _).Power().Sum();

    /// <summary>The weighted errors, after the best change of the path's gain.</summary>
    private ComplexVector Errors(Screen screen, out Complex gain)
    {
        ComplexVector model = Field(screen) * weights;
        gain = model.ConjugateTimes(weighted).Dot(fit.Data.Present) / (model.Power().Sum() + 1e-30);
        return weighted - (model * gain);
    }

    private Fit Behind(Screen screen)
    {
        double blur = EdgeError * Math.Exp(screen.LogZone);
        RealVector probability =
            Enumerable.Range(-2, 5).Select(step => screen.Lit(places + (step * blur))).Aggregate((a, b) => a + b) * 0.2;
        FittedPath path = fit.Paths[index];
        var shadow = new Shadow(path.Shadow.Prior, screen.Lit(places), probability) { Screen = screen, Transmission = Field(screen) };
        Errors(screen, out Complex gain);
        double ripple = Math.Max(path.Ripple, Imperfection * path.Gain.Power());
        return fit.With(index, path with { Wave = wave, Shadow = shadow, Gain = path.Gain * gain, Ripple = ripple });
    }
}
