using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>What antennas add to a room: a taper over the array for each path, and one response over frequency for all.</summary>
internal static class AntennaFit
{
    /// <summary>The response's degree is at most one for so many tones, and at most this.</summary>
    private const int TonesPerDegree = 4, HighestDegree = 40;

    /// <summary>
    /// The response is taken to be at least this share of its root mean square, so that dividing does not raise the noise much.
    /// </summary>
    private const double LeastResponse = 0.2;

    /// <summary>How many metres from a path its response can hold echoes. That takes five degrees for each resolution.</summary>
    public static double Reach(Band band) => band.Resolution * Math.Max(0.5, Math.Min(HighestDegree, band.Count / TonesPerDegree) / 5.0);

    /// <summary>
    /// The fit with the tapers that it pays for, and without those that it does not. A taper competes with its path's mask.
    /// </summary>
    public static RoomFit WithTapers(RoomFit fit)
    {
        foreach (int l in fit.Room.Indices)
        {
            RoomPath path = fit.Paths[l];
            int count = WorthwhileModes(fit, l);
            if (count != path.Taper.Length)
            {
                RoomPath shaped = path with
                {
                    Taper = [.. Enumerable.Range(0, count).Select(path.Taper.ElementAtOrDefault)],
                    Mask = fit.Problem.Paths.Scattered.Clear,
                };
                fit = RoomRefiner.TryInstead(fit, l, shaped, margin: path.Taper.Length == 0 ? fit.Problem.Threshold : 0);
            }
        }

        return fit;
    }

    /// <summary>
    /// The fit with a polynomial response, of the degree that pays, divided out of its data. It is read from the strongest path's beam.
    /// That changes the data, so the fit's cost cannot be compared with the old one.
    /// </summary>
    public static RoomFit WithResponse(RoomFit fit)
    {
        (Band band, RoomProblem problem, Ray ray) = (fit.Data.Band, fit.Problem, fit.Fields[fit.Room.Strongest].Rays[0]);
        double energy = ray.Level.Power().Sum(), information = ray.Level.Power().Dot(fit.Noise.Precision(ray.Delay)) / band.Count;
        Complex[] beam = [.. fit.Residual.Beamform(ray.Delay, ray.Level).Select((sum, k) => (1 + (sum / energy)) * problem.Response[k])];
        List<double[]> modes = new Polynomials([band.Offsets], Math.Min(HighestDegree, band.Count / TonesPerDegree)).Values;
        Complex[] sizes = [.. modes.Select(mode => mode.Zip(beam, (value, b) => value * b).Aggregate(Complex.Add))];
        int degree = Enumerable.Range(0, modes.Count).MaxBy(degree =>
            sizes[1..(degree + 1)].Sum(size => size.Power() * information) - (problem.Dispersion * problem.Paths.TaperCost(2 * degree)));

        Complex[] values = [.. beam.Select((_, k) => sizes[..(degree + 1)].Select((size, i) => size * modes[i][k]).Aggregate(Complex.Add))];
        var level = Complex.FromPolarCoordinates(Math.Sqrt(values.Average(value => value.Power())), sizes[0].Phase);
        values = Array.ConvertAll(values, value => value / level * Math.Max(1, LeastResponse * level.Magnitude / value.Magnitude));
        double change = values.Select((value, k) => (value - problem.Response[k]).Power()).Sum() * information;
        return change > problem.Dispersion * Problem.DetectionMargin || (degree == 0 && !problem.Response.IsFlat)
            ? new(problem.Under(degree == 0 ? Spectrum.Flat : new(values, 2 * degree)), fit.Room)
            : fit;
    }

    /// <summary>The number of modes of a path's taper that gain the most, by a linear fit to its measured amplitudes.</summary>
    private static int WorthwhileModes(RoomFit fit, int path)
    {
        var measured = MeasuredAmplitude.Of(fit, path);
        RealVector weight = measured.Expected.Power() * measured.Weight, logEnvelope = fit.Fields[path].Envelope.Log();
        RealVector errors = (measured.Expected.ConjugateTimes(measured.Value).Real() * measured.Weight) - weight + (logEnvelope * weight);
        RealVector[] modes = [fit.Data.Present, .. fit.Problem.TaperModes];
        double Explained(int count)
        {
            double[] matches = [.. modes[..(count + 1)].Select(errors.Dot)];
            double[] gram = [.. modes[..(count + 1)].SelectMany(a => modes[..(count + 1)].Select((a * weight).Dot))];
            return Cholesky.Dot(matches, new Cholesky(gram, count + 1).Solve(matches));
        }

        // Adding a taper takes twice the evidence of keeping it, as the beat with a path that is still missing looks like one.
        int Doubt(int count) => count > fit.Paths[path].Taper.Length ? 2 : 1;
        return Enumerable.Range(0, modes.Length)
            .MaxBy(count => (Explained(count) / fit.Problem.Dispersion) - (Doubt(count) * fit.Problem.Paths.TaperCost(count)));
    }
}
