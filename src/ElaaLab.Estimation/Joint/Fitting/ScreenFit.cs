using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Explains a soft shadow on a chain by diffraction at a screen. Behind a narrow blocker the waves from its two edges
/// overlap, so that no threshold on the amplitude finds the geometric shadow; fitting the pattern does.
/// </summary>
internal sealed class ScreenFit
{
    private const int MostStrips = 2;
    private const int Steps = 10;

    /// <summary>The share of a path's power by which a real blocker is expected to differ from a screen.</summary>
    private const double Imperfection = 1e-3;

    private readonly Fit fit;
    private readonly int index;
    private readonly Wave wave;
    private readonly double relativeBandwidth;
    private readonly Lanes[] places;

    // The root of each measured amplitude's precision, and the amplitude times that.
    private readonly Lanes[] weights;
    private readonly ComplexLanes[] weighted;

    private ScreenFit(Fit fit, int index, Wave wave)
    {
        (this.fit, this.index, this.wave) = (fit, index, wave);
        relativeBandwidth = fit.Data.Band.Width / fit.Data.Band.Carrier;
        (places, weights, weighted) = (Places(fit.Problem), new Lanes[fit.Data.BlockCount], new ComplexLanes[fit.Data.BlockCount]);
        for (int block = 0; block < weights.Length; block++)
        {
            ComplexLanes clear = wave[block].Amplitude * fit.Paths[index].Gain;
            Lanes variance = new Lanes(Imperfection) + (fit.Evidence.MeasuredVariance(index, block) / clear.Power);
            weights[block] = Lanes.One / Vector.SquareRoot(variance);
            weighted[block] = clear.Against(fit.Evidence.Measured(index, block)) * (weights[block] / clear.Power);
        }
    }

    /// <summary>
    /// Fits with a screen in front of a path, not yet refined. A taper may have been standing in for the screen, so one is without it.
    /// </summary>
    public static IEnumerable<Fit> Propose(Fit fit, int index)
    {
        if (fit.Problem.Neighbours.Topology != ArrayTopology.Chain || !SoftnessFit.MayBeSoft(fit, index))
        {
            return [];
        }

        Wave wave = fit.Paths[index].Wave;
        Wave[] waves = wave.Taper.IsUniform ? [wave] : [wave, new Wave(fit.Problem, wave.Source, Taper.None, wave.Spectrum)];
        return waves.Select(version => new ScreenFit(fit, index, version).Best()).OfType<Fit>();
    }

    /// <summary>Each element's distance along the chain, scaled to run from -0.5 to 0.5.</summary>
    private static Lanes[] Places(Problem problem)
    {
        var places = new Lanes[problem.Data.BlockCount];
        double walked = 0;
        foreach ((int last, int next) in problem.Scattered.Edges)
        {
            places.ByElement()[next] = walked += problem.Data.Offsets[last].DistanceTo(problem.Data.Offsets[next]);
        }

        return Array.ConvertAll(places, place => (place / walked) - new Lanes(0.5));
    }

    private Fit? Best()
    {
        FittedPath path = fit.Paths[index];
        IEnumerable<Screen> starts = path.Shadow.Screen is { } present && wave == path.Wave ? [present] : Starts().OrderBy(Misfit).Take(3);
        return starts.Select(Refined).MinBy(screen => Misfit(screen) * (1 + (0.05 * screen.Parameters))) is { } best ? Behind(best) : null;
    }

    /// <summary>The shadow's parts, and one strip over them all (a narrow strip has a bright middle), at many widths of zone.</summary>
    private IEnumerable<Screen> Starts()
    {
        double[] edges = HalfAmplitudeEdges();
        double[][] layouts = edges.Length switch
        {
            0 => [],
            > 2 and <= 2 * MostStrips => [edges, [edges[0], edges[^1]]],
            _ => [[edges[0], edges[^1]]],
        };
        foreach (double[] strips in layouts)
        {
            for (double zone = 1.0 / fit.Data.Elements; zone < 0.3; zone *= 1.15)
            {
                foreach (double wider in new[] { -0.25 * zone, 0, 0.4 * zone })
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
        Span<double> lit = SoftnessFit.HalfAmplitudeShadow(fit, index, wave).Visible.ByElement(), place = places.ByElement();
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
            double[] errors = Errors(screen, out _);
            double[][] slopes = [.. Enumerable.Range(0, screen.Parameters).Select(p => Slope(screen, p, errors))];
            double[] matrix = Cholesky.Products(slopes, slopes), descent = Array.ConvertAll(slopes, slope => -Cholesky.Dot(slope, errors));
            for (int p = 0; p < slopes.Length; p++)
            {
                // An edge far beyond the array has no slope, and should stay where it is.
                matrix[(p * slopes.Length) + p] += 1;
            }

            Screen moved = screen.Moved(new Cholesky(matrix, slopes.Length, damping).Solve(descent));
            double next = Misfit(moved);
            if (!(Math.Abs(next - misfit) > 0.1))
            {
                break;
            }

            (screen, misfit, damping) = next < misfit ? (moved, next, damping / 5) : (screen, misfit, damping * 20);
        }

        return screen;
    }

    private double[] Slope(Screen screen, int parameter, double[] errors)
    {
        const double Nudge = 1e-5;
        var step = new double[screen.Parameters];
        step[parameter] = Nudge;
        double[] slope = Errors(screen.Moved(step), out _);
        TensorPrimitives.Subtract(slope, errors, slope);
        TensorPrimitives.Divide(slope, Nudge, slope);
        return slope;
    }

    private ComplexLanes Transmission(Screen screen, int block) =>
        screen.Transmission(places[block], wave[block].Nearness, relativeBandwidth);

    private double Misfit(Screen screen)
    {
        double[] errors = Errors(screen, out _);
        return Cholesky.Dot(errors, errors);
    }

    /// <summary>The weighted real and imaginary errors, after the best change of the path's gain.</summary>
    private double[] Errors(Screen screen, out Complex gain)
    {
        var errors = new double[2 * Lanes.Count * places.Length];
        Span<ComplexLanes> model = MemoryMarshal.Cast<double, ComplexLanes>(errors.AsSpan());
        (ComplexLanes match, Lanes energy) = (default, new Lanes(1e-30));
        for (int block = 0; block < model.Length; block++)
        {
            model[block] = Transmission(screen, block) * weights[block];
            match += model[block].Against(weighted[block]);
            energy += model[block].Power;
        }

        gain = match.Sum() / Vector.Sum(energy);
        for (int block = 0; block < model.Length; block++)
        {
            model[block] = weighted[block] - (model[block] * gain);
        }

        return errors;
    }

    private Fit Behind(Screen screen)
    {
        // The edges are good to a small share of a zone, as no real blocker is a knife edge.
        double blur = 0.03 * Math.Exp(screen.LogZone);
        Lanes Probability(Lanes place) =>
            Enumerable.Range(-2, 5).Select(step => screen.Lit(place + new Lanes(step * blur))).Aggregate(Vector.Add) / 5;

        FittedPath path = fit.Paths[index];
        var shadow = new Shadow(path.Shadow.Prior, Array.ConvertAll(places, screen.Lit), Array.ConvertAll(places, Probability))
        {
            Screen = screen,
            Diffracted = [.. Enumerable.Range(0, places.Length).Select(block => Transmission(screen, block))],
        };
        Errors(screen, out Complex gain);
        double roughness = Math.Max(path.Roughness, Imperfection * path.Gain.Power());
        return fit.With(index, path with { Wave = wave, Shadow = shadow, Gain = path.Gain * gain, Roughness = roughness });
    }
}
