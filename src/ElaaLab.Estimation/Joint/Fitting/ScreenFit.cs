using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Explains a soft shadow on a chain by diffraction at a screen. Behind a narrow blocker the waves from its two edges
/// overlap, so that no threshold on the amplitude finds the geometric shadow; fitting the pattern does.
/// </summary>
internal sealed class ScreenFit
{
    private const int MostStrips = 3;
    private const int Steps = 8;

    private readonly Fit fit;
    private readonly int index;
    private readonly int[] order;
    private readonly double relativeBandwidth;

    // By position in the walk: the place, from -0.5 to 0.5; the measured amplitude; and the root of its precision.
    private readonly double[] places;
    private readonly Complex[] amplitudes;
    private readonly double[] weights;

    private ScreenFit(Fit fit, int index)
    {
        (this.fit, this.index, order) = (fit, index, [.. fit.Problem.Neighbours.Order]);
        relativeBandwidth = fit.Data.Band.Width / fit.Data.Band.Carrier;
        (places, amplitudes, weights) = (new double[order.Length], new Complex[order.Length], new double[order.Length]);
        FittedPath path = fit.Paths[index];
        double walked = 0, total = order.Skip(1).Zip(order, (n, m) => fit.Data.Offsets[n].DistanceTo(fit.Data.Offsets[m])).Sum();
        for (int i = 0; i < order.Length; i++)
        {
            (int block, int lane) = Math.DivRem(order[i], Lanes.Count);
            Complex clear = path.Gain * path.Wave[block].Amplitude[lane];
            walked += fit.Data.Offsets[order[i]].DistanceTo(fit.Data.Offsets[order[Math.Max(0, i - 1)]]);
            places[i] = (walked / total) - 0.5;
            amplitudes[i] = fit.Evidence.Measured(index, block)[lane] / clear;
            weights[i] = 1 / Math.Sqrt(1e-3 + (fit.Evidence.MeasuredVariance(index, block)[lane] / clear.Power()));
        }
    }

    /// <summary>The fit with a screen in front of a path whose shadow is soft, not yet refined; null if there is none to fit.</summary>
    public static Fit? Propose(Fit fit, int index)
    {
        if (fit.Problem.Neighbours.Topology != ArrayTopology.Chain || !SoftnessFit.MayBeSoft(fit, index))
        {
            return null;
        }

        var self = new ScreenFit(fit, index);
        IEnumerable<Screen> starts = fit.Paths[index].Shadow.Screen is { } present ? [present] : self.Starts().OrderBy(self.Misfit).Take(3);
        return starts.Select(self.Refined).MinBy(screen => self.Misfit(screen) * (1 + (0.05 * screen.Parameters))) is { } best ? self.Behind(best) : null;
    }

    /// <summary>The shadow's runs, and one strip over them all (a narrow strip has a bright middle), at many zone widths.</summary>
    private IEnumerable<Screen> Starts()
    {
        Shadow rough = SoftnessFit.HalfAmplitudeShadow(fit, index);
        bool Visible(int i) => i < 0 || i >= order.Length || rough.Visible.ByElement()[order[i]] > 0;
        double[] edges = [.. Enumerable.Range(0, order.Length + 1).Where(i => Visible(i) != Visible(i - 1))
            .Select(i => (places[Math.Max(i - 1, 0)] + places[Math.Min(i, order.Length - 1)]) / 2)];
        for (double zone = 1.0 / order.Length; zone < 0.3 && edges.Length > 0; zone *= 1.3)
        {
            foreach (double[] strips in edges.Length is > 2 and <= 2 * MostStrips ? [edges, [edges[0], edges[^1]]] : new double[][] { [edges[0], edges[^1]] })
            {
                foreach (double wider in new[] { -0.25 * zone, 0, 0.4 * zone })
                {
                    yield return new([.. strips.Select((edge, i) => edge + (i % 2 == 0 ? -wider : wider)).Order()], Math.Log(zone), 0);
                }

                // A shadow that runs off the array may have its other edge anywhere beyond.
                if (!Visible(0) || !Visible(order.Length - 1))
                {
                    yield return new(Array.ConvertAll(strips, edge => Math.Abs(edge) > 0.5 - 1e-9 ? 20 * edge : edge), Math.Log(zone), 0);
                }
            }
        }
    }

    private Screen Refined(Screen screen)
    {
        double damping = 1e-2, misfit = Misfit(screen);
        for (int step = 0; step < Steps; step++)
        {
            double[] residual = Residuals(screen, out _);
            double[][] slopes = [.. Enumerable.Range(0, screen.Parameters).Select(p => Slope(screen, p, residual))];
            double[] matrix = [.. slopes.SelectMany((row, p) => slopes.Select((column, q) => Cholesky.Dot(row, column) + (p == q ? 1 : 0)))];
            Screen moved = screen.Moved(new Cholesky(matrix, slopes.Length, damping).Solve(Array.ConvertAll(slopes, slope => -Cholesky.Dot(slope, residual))));
            double next = Misfit(moved);
            if (Math.Abs(next - misfit) < 0.1)
            {
                break;
            }

            (screen, misfit, damping) = next < misfit ? (moved, next, damping / 5) : (screen, misfit, damping * 20);
        }

        return screen;
    }

    private double[] Slope(Screen screen, int parameter, double[] residual)
    {
        const double Nudge = 1e-6;
        var step = new double[screen.Parameters];
        step[parameter] = Nudge;
        return [.. Residuals(screen.Moved(step), out _).Zip(residual, (moved, present) => (moved - present) / Nudge)];
    }

    private double Misfit(Screen screen)
    {
        double[] residual = Residuals(screen, out _);
        return Cholesky.Dot(residual, residual);
    }

    /// <summary>The weighted real and imaginary errors, after the best change of the path's gain.</summary>
    private double[] Residuals(Screen screen, out Complex gain)
    {
        var model = new Complex[places.Length];
        (Complex match, double energy) = (0, 1e-30);
        for (int i = 0; i < model.Length; i++)
        {
            model[i] = screen.Transmission(places[i], relativeBandwidth) * weights[i];
            match += Complex.Conjugate(model[i]) * amplitudes[i] * weights[i];
            energy += model[i].Power();
        }

        gain = match / energy;
        var errors = new double[2 * model.Length];
        for (int i = 0; i < model.Length; i++)
        {
            Complex error = (amplitudes[i] * weights[i]) - (gain * model[i]);
            (errors[2 * i], errors[(2 * i) + 1]) = (error.Real, error.Imaginary);
        }

        return errors;
    }

    private Fit Behind(Screen screen)
    {
        FittedPath path = fit.Paths[index];
        Lanes[] visible = Blocks.Filled(fit.Data.BlockCount, 1), probability = Blocks.Filled(fit.Data.BlockCount, 1);
        var transmission = new ComplexLanes[fit.Data.BlockCount];

        // The edges are good to a small share of a zone, as no real blocker is a knife edge.
        double blur = 0.03 * Math.Exp(screen.LogZone);
        for (int i = 0; i < order.Length; i++)
        {
            double clearance = screen.Edges.Min(edge => Math.Abs(edge - places[i])) * (screen.Hides(places[i]) ? -1 : 1);
            visible.ByElement()[order[i]] = screen.Hides(places[i]) ? 0 : 1;
            probability.ByElement()[order[i]] = 1 / (1 + IsingModel.Odds(-clearance / blur));
            transmission[order[i] / Lanes.Count].Set(order[i] % Lanes.Count, screen.Transmission(places[i], relativeBandwidth));
        }

        Residuals(screen, out Complex gain);
        var shadow = new Shadow(path.Shadow.Prior, visible, probability) { Screen = screen, Diffracted = transmission };
        return fit.With(index, path with { Shadow = shadow, Gain = path.Gain * gain, Roughness = Math.Max(path.Roughness, 1e-3 * path.Gain.Power()) });
    }
}
